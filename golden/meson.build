core_sources += files(
  'golden.c',
  'record.c',
)
