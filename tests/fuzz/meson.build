fuzz_targets = ['api', 'capabilities', 'capture', 'config', 'epos',
  'golden', 'input', 'job', 'listing', 'printer',
  'profile', 'state', 'store', 'symbol']

fuzz_support = declare_dependency(
  link_with: static_library('fuzz-support', 'fuzz.c',
    dependencies: test_support,
    build_by_default: false),
  dependencies: [test_support, cli])

# With -Dfuzzers=true libFuzzer drives each target. Otherwise it is a test that replays its seeds.
foreach name : fuzz_targets
  if get_option('fuzzers')
    executable('fuzz-' + name, 'fuzz_@0@.c'.format(name),
      name in ['job', 'printer'] ? 'mutate_job.c' : [],
      dependencies: fuzz_support,
      link_args: '-fsanitize=fuzzer',
      build_by_default: false)
  else
    test('fuzz/' + name,
      executable('replay-' + name, 'fuzz_@0@.c'.format(name), 'replay.c',
        dependencies: fuzz_support,
        build_by_default: false),
      args: 'tests/fuzz/seeds' / name,
      workdir: meson.project_source_root(),
      timeout: 300)
  endif
endforeach
