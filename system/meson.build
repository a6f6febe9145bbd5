core_sources += files(
  'file.c',
  'heap.c',
  'parallel.c',
)
