core_sources += files(
  'job.c',
)
