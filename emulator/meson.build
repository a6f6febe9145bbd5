core_sources += files(
  'diagnostic.c',
  'item.c',
  'nv_memory.c',
  'receipt.c',
)
