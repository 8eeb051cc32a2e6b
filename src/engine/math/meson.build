engine_sources += files(
  'bezier.c',
  'car-path.c',
  'clothoid.c',
)
