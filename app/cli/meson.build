cli_sources = files(
  'check.c',
  'check/case.c',
  'check/caught.c',
  'check/config.c',
  'check/golden_names.c',
  'check/outcome.c',
  'check/printers.c',
  'check/report_html.c',
  'check/report_json.c',
  'check/report_junit.c',
  'check/suite.c',
  'common/arguments.c',
  'common/help.c',
  'common/message.c',
  'common/progress.c',
  'common/render_plan.c',
  'common/setup.c',
  'common/subcommand.c',
  'common/terminal.c',
  'ctl.c',
  'diff.c',
  'lint.c',
  'profiles.c',
  'render.c',
  'review.c',
  'serve.c',
  'serve_printers.c',
  'show.c',
  'state.c',
  'trace.c',
)
cli_dependencies = [core, server]

# All but main, so that the program and the generator of its manual share one description.
cli = declare_dependency(
  link_with: static_library('platen-cli', cli_sources, dependencies: cli_dependencies),
  dependencies: cli_dependencies)
