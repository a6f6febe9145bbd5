fs = import('fs')

core_sources += files(
  'code_page.c',
  'fit.c',
  'glyph.c',
  'multibyte.c',
  'width.c',
)

# The source archive brings the tables ready-made.
if fs.is_dir('baked')
  core_sources += files('baked/baked_latin.c', 'baked/baked_world.c')
  subdir_done()
endif

font_packages = {
  '9x15': 'xfonts-base',
  '9x18': 'xfonts-base',
  '10x20': 'xfonts-base',
  'etl24-thai': 'xfonts-thai-etl',
  'f24': 'xfonts-efont-unicode',
  'h24': 'xfonts-efont-unicode',
  'unifont': 'xfonts-unifont',
}
font_files = []
foreach name, package : font_packages
  found = []
  foreach folder : get_option('font_dirs')
    foreach path : [folder / name + '.pcf.gz', folder / name + '.pcf']
      if fs.is_file(path)
        found += path
      endif
    endforeach
  endforeach
  if found.length() == 0
    error(('The font @0@.pcf.gz is not in @1@. Install the Debian package @2@, '
      + 'or name the folder that has it with -Dfont_dirs=FOLDER,FOLDER.').format(
      name, ', '.join(get_option('font_dirs')), package))
  endif
  font_files += found[0]
endforeach

baker = executable('bake-fonts',
  'baker/accents.c',
  'baker/borrowed.c',
  'baker/boxes.c',
  'baker/canvas.c',
  'baker/code_pages.c',
  'baker/data_file.c',
  'baker/encodings.c',
  'baker/face.c',
  'baker/glyph_tables.c',
  'baker/main.c',
  'baker/own_glyphs.c',
  'baker/recipe.c',
  'baker/support.c',
  c_args: project_arguments,
  include_directories: includes,
  dependencies: [dependency('freetype2', native: true), dependency('iconv', native: true)],
  native: true)

core_sources += custom_target('baked-fonts',
  input: ['code_pages.txt', 'own_glyphs.txt',
    'receipt/font_a.txt', 'receipt/font_b.txt', 'receipt/accents.txt', font_files],
  output: ['baked_latin.c', 'baked_world.c'],
  command: [baker, '@OUTPUT@', '@INPUT@'])
