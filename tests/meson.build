test_support = declare_dependency(
  link_with: static_library('test-support',
    'support/case_expect.c',
    'support/case_lines.c',
    'support/case_records.c',
    'support/cases.c',
    'support/chance.c',
    'support/main.c',
    'support/scratch.c',
    dependencies: [core, check],
    build_by_default: false),
  dependencies: [core, check])

# Each is a program of its own, run in the project's root so that it finds testdata/.
unit_tests = [
  'base/test_spelling',
  'base/test_text',

  'system/test_file',

  'fonts/test_code_page',
  'fonts/test_fingerprint',
  'fonts/test_glyph',
  'fonts/test_multibyte',

  'render/test_bitmap',

  'render/test_barcode',
  'render/test_symbols',

  # profiles
  'profiles/test_profile',
  'storage/test_state',

  # emulator
  'emulator/test_mechanism',
  'emulator/test_table',

  # input
  'cases/test_cases',
  'cases/test_runner',
  'input/test_forms',
  'input/test_listing',
  'input/test_trace',

  # output
  'output/test_png',
  'output/test_transcript',

  # lint

  # golden
  'golden/test_align',
  'golden/test_ignore',
  'golden/test_record',

  'emulator/test_sharing',
  'endpoint/test_requests',

  'library/test_public',
]
foreach name : unit_tests
  test(name,
    executable(name.underscorify(), name + '.c',
      dependencies: [test_support, name.startswith('endpoint/') ? endpoint : []],
      build_by_default: false),
    env: {'CK_DEFAULT_TIMEOUT': '120'},
    workdir: meson.project_source_root(),
    timeout: 300)
endforeach

# docs/commands.md is this program's output; ./dev commands writes it.
command_reference = executable('command-reference', '../scripts/command_reference.c',
  dependencies: core,
  build_by_default: false)
test('docs/commands', find_program('sh'),
  args: ['-c', '"$0" | diff -u docs/commands.md - || { echo "Run ./dev commands"; exit 1; }',
    command_reference],
  depends: command_reference,
  workdir: meson.project_source_root())
subdir('properties')
subdir('fuzz')
subdir('failures')
