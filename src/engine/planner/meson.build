engine_sources += files(
  'brake.c',
  'interruptions.c',
  'pace.c',
  'run-timer.c',
  'schedule.c',
  'verdict.c',
  'warp.c',
)
