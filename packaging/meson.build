# The manual pages and completions come from the descriptions that the program itself reads.
if not meson.can_run_host_binaries()
  warning('A cross build with no exe_wrapper has no manual pages or completions.')
  subdir_done()
endif

describe = executable('describe-platen',
  'manual/bash.c',
  'manual/candidates.c',
  'manual/fish.c',
  'manual/main.c',
  'manual/man.c',
  'manual/zsh.c',
  dependencies: cli)

data_folder = get_option('datadir')
foreach kind, place : {
  'man': ['man1', get_option('mandir')],
  'bash': ['platen', data_folder / 'bash-completion/completions'],
  'fish': ['platen.fish', data_folder / 'fish/vendor_completions.d'],
  'zsh': ['_platen', data_folder / 'zsh/site-functions'],
}
  custom_target('describe-' + kind,
    output: place[0],
    command: [describe, kind, '@OUTPUT@'],
    install: true,
    install_dir: place[1])
endforeach
