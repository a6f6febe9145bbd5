core_sources += files(
  'image_length.c',
  'lint.c',
  'mangling.c',
  'quiet_zone.c',
  'review.c',
  'sense.c',
  'swallowing.c',
  'symbol_length.c',
)
