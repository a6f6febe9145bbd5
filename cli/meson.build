cli_sources = files(
  'arguments.c',
  'help.c',
  'message.c',
  'progress.c',
  'setup.c',
  'setup_print.c',
  'subcommand.c',
  'subcommands.c',

  # render, show
  'render.c',
  'render_plan.c',
  'render_write.c',
  'show.c',
  'show_blocks.c',
  'show_pixels.c',
  'show_terminal.c',

  # check, diff
  'check.c',
  'check_case.c',
  'check_junit.c',
  'check_printers.c',
  'check_report.c',
  'diff.c',

  # lint
  'lint.c',

  # trace
  'trace.c',

  # serve, ctl
  'ctl.c',
  'serve.c',

  # profiles, state
  'profiles.c',
  'profiles_import.c',
  'state.c',
)
cli_dependencies = [core, endpoint]

# All but main, so that the program and the generator of its manual share one description.
cli = declare_dependency(
  link_with: static_library('platen-cli', cli_sources, dependencies: cli_dependencies),
  dependencies: cli_dependencies)
