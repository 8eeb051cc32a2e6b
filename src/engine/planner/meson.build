engine_sources += files(
  'advice.c',
  'brake.c',
  'interruptions.c',
  'pace.c',
  'places.c',
  'refusal.c',
  'run-timer.c',
  'schedule.c',
  'verdict.c',
  'warp.c',
)
