properties = declare_dependency(
  link_with: static_library('properties', 'invariants.c', 'random_job.c',
    dependencies: test_support,
    build_by_default: false),
  dependencies: test_support)

test('properties',
  executable('test_properties', 'test_properties.c',
    dependencies: properties,
    build_by_default: false),
  env: {'CK_DEFAULT_TIMEOUT': '120'},
  timeout: 300)
