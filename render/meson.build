core_sources += files(
  'bitmap.c',
)
