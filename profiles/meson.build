# A new model is a file here. default comes first.
models = files(
  'default.ini',
  'default-58.ini',
  'a10plus.ini',
  'lk-p30.ini',
  'pos-58.ini',
  'tm-t20ii.ini',
  'tm-t88v.ini',
)

core_sources += files(
  'loader/capabilities.c',
  'loader/capabilities_model.c',
  'loader/changes.c',
  'loader/command_choices.c',
  'loader/describe.c',
  'loader/keys.c',
  'loader/load.c',
  'loader/page_names.c',
  'loader/setting.c',
  'loader/values.c',
)
core_sources += custom_target('builtin-profiles',
  input: models,
  output: 'builtin.c',
  command: [embed, '@OUTPUT@', 'builtin_profile_at', '@INPUT@'])
