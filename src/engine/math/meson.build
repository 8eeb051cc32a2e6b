engine_sources += files(
  'bezier.c',
  'clothoid.c',
)
