core_sources += files(
  'array.c',
  'buffer.c',
  'error.c',
  'ini_file.c',
  'json.c',
  'os/file.c',
  'os/parallel.c',
  'saved_text.c',
  'sink.c',
  'spelling.c',
  'utf8.c',
  'version.c',
)
