test_support = declare_dependency(
  link_with: static_library('test-support',
    'support/case_expect.c',
    'support/case_lines.c',
    'support/case_records.c',
    'support/cases.c',
    'support/chance.c',
    'support/invariants.c',
    'support/main.c',
    'support/random_job.c',
    'support/scratch.c',
    dependencies: [core, check],
    build_by_default: false),
  dependencies: [server, check])

# Each is a program of its own, run in the project's root so that it finds testdata/.
unit_tests = [
  'test_align',
  'test_allocations',
  'test_barcode',
  'test_bitmap',
  'test_cases',
  'test_check',
  'test_code_page',
  'test_file',
  'test_fingerprint',
  'test_forms',
  'test_glyph',
  'test_ignore',
  'test_listing',
  'test_mechanism',
  'test_multibyte',
  'test_png',
  'test_profile',
  'test_properties',
  'test_public',
  'test_qr',
  'test_record',
  'test_requests',
  'test_runner',
  'test_sharing',
  'test_spelling',
  'test_state',
  'test_symbols',
  'test_table',
  'test_text',
  'test_trace',
  'test_transcript',
]
# An encoder that is not ours, to compare with.
qrencode = dependency('libqrencode', required: get_option('tests'), disabler: true)
wrapping = '-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=strdup,--wrap=strndup'
foreach name : unit_tests
  wraps = name == 'test_allocations'
  if not wraps or compiler.has_link_argument(wrapping)
    test(name,
      executable(name, 'unit' / name + '.c',
        dependencies: [test_support, name == 'test_qr' ? qrencode : []],
        link_args: wraps ? wrapping : [],
        override_options: 'b_lto=false',
        build_by_default: false),
      env: {'CK_DEFAULT_TIMEOUT': '120'},
      workdir: meson.project_source_root(),
      timeout: 300)
  endif
endforeach

# For tests/cli/test_failures.py.
shared_module('saboteur', 'support/saboteur.c',
  name_prefix: '',
  dependencies: dl,
  override_options: ['b_sanitize=none', 'b_coverage=false'])

# docs/commands.md is this program's output; ./dev commands writes it.
command_reference = executable('command-reference', '../tools/command_reference.c',
  dependencies: core,
  build_by_default: false)
test('docs/commands', find_program('sh'),
  args: ['-c', '"$0" | diff -u docs/commands.md - || { echo "Run ./dev commands"; exit 1; }',
    command_reference],
  depends: command_reference,
  workdir: meson.project_source_root())
subdir('fuzz')
