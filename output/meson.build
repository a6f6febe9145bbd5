core_sources += files(
  'cairo_module.c',
  'format.c',
  'png_container.c',
  'png_plain.c',
  'png_read.c',
  'png_write.c',
  'public.c',
  'report.c',
  'selection.c',
  'sink.c',
  'transcript.c',
  'zlib_stream.c',
)

cairo_module_sources = files(
  'cairo/ink.c',
  'cairo/module.c',
  'cairo/paper.c',
  'cairo/paper_png.c',
  'cairo/pdf.c',
  'cairo/scene.c',
  'cairo/svg.c',
  'cairo/text_run.c',
)

# The program finds its modules by a relative path, so that an installed tree can be moved.
module_folder = get_option('libdir') / 'platen'
installed_modules = get_option('prefix') / module_folder
climb = []
descent = []
program_parts = (get_option('prefix') / get_option('bindir')).split('/')
module_parts = installed_modules.split('/')
shared_parts = 0
foreach part : program_parts
  if climb.length() == 0 and part == module_parts.get(shared_parts, '/')
    shared_parts += 1
  else
    climb += '..'
  endif
endforeach
foreach index : range(shared_parts, module_parts.length())
  descent += module_parts[index]
endforeach
module_paths = configuration_data()
module_paths.set_quoted('PLATEN_MODULES', installed_modules)
module_paths.set_quoted('PLATEN_MODULES_FROM_PROGRAM', '/'.join(climb + descent))
configure_file(output: 'module_paths.h', configuration: module_paths)
