core_sources += files(
  'file.c',
  'parallel.c',
)
