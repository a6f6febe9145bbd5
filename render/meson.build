core_sources += files(
  'aztec.c',
  'barcode.c',
  'bars.c',
  'bitmap.c',
  'code128.c',
  'data_matrix.c',
  'gs1.c',
  'maxicode.c',
  'pdf417.c',
  'qr.c',
  'symbology.c',
  'zint_modules.c',
)
