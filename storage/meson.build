core_sources += files(
  'logo.c',
  'state.c',
  'state_format.c',
)
