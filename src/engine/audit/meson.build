engine_sources += files(
  'audit.c',
  'peaks.c',
  'span-log.c',
)
