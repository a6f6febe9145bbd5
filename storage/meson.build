core_sources += files(
  'state.c',
  'state_format.c',
)
