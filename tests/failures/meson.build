wrapping = '-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=strdup,--wrap=strndup'
if compiler.has_link_argument(wrapping)
  test('allocations',
    executable('test_allocations', 'test_allocations.c',
      dependencies: properties,
      link_args: wrapping,
      override_options: 'b_lto=false',
      build_by_default: false),
    env: {'CK_DEFAULT_TIMEOUT': '120'},
    workdir: meson.project_source_root(),
    timeout: 300)
endif

# For tests/cli/test_failures.py.
shared_module('saboteur', 'saboteur.c',
  name_prefix: '',
  dependencies: dl,
  override_options: ['b_sanitize=none', 'b_coverage=false'])
