engine_sources += files(
  'audit.c',
  'jumps.c',
  'peaks.c',
  'span-log.c',
)
