project('platen', 'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>=0.63',
  default_options: ['c_std=c11', 'warning_level=3', 'buildtype=release',
    'pkgconfig.relocatable=true'])

compiler = meson.get_compiler('c')
project_arguments = [
  '-D_XOPEN_SOURCE=700',
  '-DPLATEN_VERSION="@0@"'.format(meson.project_version()),
  compiler.get_supported_arguments(
    '-Wconversion', '-Wshadow', '-Wstrict-prototypes', '-Wmissing-prototypes', '-Wvla',
    '-Wwrite-strings', '-Wformat=2', '-Wundef', '-Wno-missing-field-initializers'),
]
add_project_arguments(project_arguments, language: 'c')

if host_machine.system() == 'darwin'
  add_project_arguments('-D_DARWIN_C_SOURCE', language: 'c')
endif

includes = include_directories('.', 'include')
# Not by its first line, which CRLF line ends would spoil.
embed = [find_program('python3'), files('tools/embed.py')]

deflate = dependency('libdeflate')
dl = dependency('dl')
expat = dependency('expat')
inih = dependency('inih')
jansson = dependency('jansson')
pcre2 = dependency('libpcre2-8', version: '>=10.40')
png = dependency('libpng')
threads = dependency('threads')
zlib = dependency('zlib')
# zint 2.11 has no pkg-config file.
zint = compiler.find_library('zint', has_headers: ['zint.h'])
core_dependencies = [deflate, dl, expat, inih, jansson, pcre2, png, threads, zint, zlib]

# Each folder adds its files. A folder depends only on those above it in this list.
core_sources = []
subdir('base')
subdir('fonts')
subdir('render')
subdir('profiles')
subdir('emulator')
subdir('formats')

core_library = static_library('platen-core', core_sources,
  include_directories: includes,
  dependencies: core_dependencies,
  gnu_symbol_visibility: 'hidden',
  pic: true)
core = declare_dependency(
  link_with: core_library,
  include_directories: includes,
  dependencies: core_dependencies)

subdir('packaging/library')
# A project that embeds Platen gets the library alone.
if meson.is_subproject()
  subdir_done()
endif

subdir('app/server')
subdir('app/cli')
subdir('tools/bench')

# Each shared library slows every start, so the program takes these small ones from their archives
# where the system has them. libpng and zlib would gain nothing: zint loads them anyway.
archives = []
if get_option('static_libraries')
  foreach name : ['event_extra', 'event_core', 'deflate', 'expat', 'inih', 'jansson', 'pcre2-8']
    archives += compiler.find_library(name, static: true, required: false)
  endforeach
endif

# Both are made here so that they lie side by side at the top of the build folder.
platen = executable('platen', 'app/cli/main.c', dependencies: [archives, cli], install: true)
shared_module('platen-cairo', cairo_module_sources,
  name_prefix: '',
  name_suffix: 'so',
  dependencies: [core, dependency('cairo', version: '>=1.16')],
  gnu_symbol_visibility: 'hidden',
  install: true,
  install_dir: module_folder)

subdir('packaging')

check = dependency('check', required: get_option('tests'))
if check.found()
  subdir('tests')
endif
