engine_sources += files(
  'controller.c',
  'energy.c',
  'tracking.c',
)
