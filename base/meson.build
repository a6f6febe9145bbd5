core_sources += files(
  'array.c',
  'buffer.c',
  'error.c',
  'headroom.c',
  'json_read.c',
  'saved_text.c',
  'spelling.c',
  'utf8.c',
  'version.c',
)
