core_sources += files(
  'disassemble.c',
  'encoder.c',
  'input.c',
  'listing.c',
  'meaning.c',
  'notation.c',
  'span.c',
  'trace.c',
  'trace_formats.c',
)
