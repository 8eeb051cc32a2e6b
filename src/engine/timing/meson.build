engine_sources += files(
  'cruise.c',
  'envelope.c',
  'profile.c',
  'ramp.c',
  'run.c',
  'scan.c',
  'smooth-ramp.c',
  'step-rows.c',
  'step.c',
  'task-time.c',
  'time-optimal.c',
  'timing.c',
)
subdir('jerk')
