app_sources += files(
  'disk.c',
  'keeper.c',
  'recent.c',
  'recovery.c',
)
