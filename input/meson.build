core_sources += files(
  'capture.c',
  'disassemble.c',
  'dump_row.c',
  'encoder.c',
  'escape.c',
  'foreign.c',
  'input.c',
  'listing.c',
  'meaning.c',
  'notation.c',
  'packet.c',
  'read_base64.c',
  'read_dump.c',
  'read_hex.c',
  'read_listing.c',
  'read_numbers.c',
  'read_string.c',
  'read_url.c',
  'reading.c',
  'span.c',
  'stream.c',
  'trace.c',
  'trace_formats.c',
)

# libpcap is loaded when a capture is met, so only its header is needed here.
core_dependencies += [
  dependency('libpcap').partial_dependency(compile_args: true, includes: true),
  compiler.find_library('dl', required: false),
]
