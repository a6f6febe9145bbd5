core_sources += files(
  'format.c',
  'png_container.c',
  'png_read.c',
  'png_write.c',
  'report.c',
  'selection.c',
  'sink.c',
  'transcript.c',
  'zlib_stream.c',
)
