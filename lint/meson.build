core_sources += files(
  'length.c',
  'lint.c',
  'mangling.c',
  'quiet_zone.c',
  'review.c',
  'swallowing.c',
)
