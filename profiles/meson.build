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
  'capabilities.c',
  'capabilities_model.c',
  'command_choices.c',
  'describe.c',
  'ini_file.c',
  'keys.c',
  'load.c',
  'page_names.c',
  'setting.c',
  'values.c',
)
core_sources += custom_target('builtin-profiles',
  input: models,
  output: 'builtin.c',
  command: [embed, '@OUTPUT@', 'builtin_profile_at', '@INPUT@'])
