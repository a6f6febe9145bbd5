core_sources += files(
  'epos/codes.c',
  'epos/document.c',
  'epos/elements.c',
  'epos/image.c',
  'epos/text.c',
  'epos/translation.c',
  'golden/align.c',
  'golden/areas.c',
  'golden/check.c',
  'golden/compare.c',
  'golden/diff_picture.c',
  'golden/diff_terminal.c',
  'golden/encoders.c',
  'golden/events.c',
  'golden/explain.c',
  'golden/explain_lines.c',
  'golden/golden.c',
  'golden/ignore.c',
  'golden/mask.c',
  'golden/pairing.c',
  'golden/record.c',
  'golden/rows.c',
  'golden/side.c',
  'input/bluetooth.c',
  'input/capture.c',
  'input/capture_file.c',
  'input/code_call.c',
  'input/code_language.c',
  'input/code_operand.c',
  'input/code_string.c',
  'input/code_token.c',
  'input/dump_row.c',
  'input/encoder.c',
  'input/escape.c',
  'input/foreign.c',
  'input/input.c',
  'input/listing.c',
  'input/notation.c',
  'input/packet.c',
  'input/read_base64.c',
  'input/read_code.c',
  'input/read_dump.c',
  'input/read_hex.c',
  'input/read_listing.c',
  'input/read_numbers.c',
  'input/read_string.c',
  'input/read_tags.c',
  'input/read_tool.c',
  'input/read_url.c',
  'input/reading.c',
  'input/span.c',
  'input/stream.c',
  'input/stream_choice.c',
  'input/usb.c',
  'output/cairo_module.c',
  'output/format.c',
  'output/huffman.c',
  'output/pbm_read.c',
  'output/png_read.c',
  'output/png_write.c',
  'output/receipt_json.c',
  'output/selection.c',
  'output/terminal.c',
  'output/terminal_blocks.c',
  'output/transcript.c',
  'output/zlib_stream.c',
  'state/logos.c',
  'state/memory.c',
  'trace/disassemble.c',
  'trace/inspection.c',
  'trace/meaning.c',
  'trace/trace.c',
  'trace/trace_formats.c',
)

cairo_module_sources = files(
  'output/cairo/ink.c',
  'output/cairo/module.c',
  'output/cairo/paper.c',
  'output/cairo/paper_png.c',
  'output/cairo/pdf.c',
  'output/cairo/scene.c',
  'output/cairo/svg.c',
  'output/cairo/text_run.c',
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
