# A new model is a file here. default comes first.
models = files(
  'default.ini',
  'default-58.ini',
  'a10plus.ini',
  'csn-a2.ini',
  'ct-s310ii.ini',
  'lk-p30.ini',
  'nt-5890k.ini',
  'pos-58.ini',
  'srp-350iii.ini',
  'sunmi-v2.ini',
  'tm-m30.ini',
  'tm-p20ii.ini',
  'tm-t20ii.ini',
  'tm-t20iii.ini',
  'tm-t88v.ini',
  'tm-t88vi.ini',
  'xp-80.ini',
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
