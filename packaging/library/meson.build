# libplaten, from the objects of the core. The program links those itself, to start sooner.

# Raise the first number when a program that was built against the last release would break.
abi_version = '0.1.0'

library_objects = core_library.extract_objects(core_sources)
embedded = meson.is_subproject()
embedded_statically = embedded and get_option('default_library') == 'static'

libplaten_shared = shared_library('platen',
  objects: library_objects,
  dependencies: core_dependencies,
  version: abi_version,
  build_by_default: not embedded,
  install: not embedded_statically)

# Hidden symbols still clash in a static link, and ours have names like buffer_free. So the archive
# holds one object, in which they are local.
objcopy = find_program('objcopy', required: false)
if objcopy.found()
  joined = custom_target('joined-library',
    input: library_objects,
    output: 'joined.o',
    command: [compiler.cmd_array(), '-r', '-nostdlib', '-o', '@OUTPUT@', '@INPUT@',
      compiler.get_supported_link_arguments('-Wl,--force-group-allocation'),
      get_option('b_lto') ? ['-flto'] : [],
      compiler.get_id() == 'gcc' ? ['-flinker-output=nolto-rel'] : []])
  archived_objects = []
  archived_sources = custom_target('sealed-library',
    input: joined,
    output: 'platen.o',
    command: [objcopy, '--localize-hidden', '@INPUT@', '@OUTPUT@'])
else
  warning('There is no objcopy, so the inner names of libplaten.a may clash with a program\'s.')
  archived_objects = library_objects
  archived_sources = []
endif
libplaten_static = static_library('platen', archived_sources,
  objects: archived_objects,
  dependencies: core_dependencies,
  build_by_default: not embedded,
  install: not embedded)

meson.override_dependency('platen', declare_dependency(
  link_with: embedded_statically ? libplaten_static : libplaten_shared,
  include_directories: include_directories('../../include')))

if not embedded
  install_headers('../../include/platen.h')
  # Flags, not Requires.private, which would make users of the shared library install these too.
  import('pkgconfig').generate(
    name: 'platen',
    description: 'A software ESC/POS receipt printer',
    libraries: ['-L${libdir}', '-lplaten'],
    libraries_private: ['-lzint', '-lpng', '-ldeflate', '-linih', '-ljansson', '-lz',
      '-lpcre2-8', '-lexpat', '-lm', '-pthread'])
endif

if not embedded_statically
  install_data('../../LICENSE', '../../NOTICE.md', install_dir: get_option('datadir') / 'doc/platen')
endif
