engine_sources += files(
  'batch.c',
  'branch.c',
  'course.c',
  'eval.c',
  'jumps.c',
  'ranges.c',
  'sites.c',
  'stops.c',
  'stretches.c',
  'track.c',
  'zones.c',
)
