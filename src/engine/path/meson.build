engine_sources += files(
  'builder.c',
  'locate.c',
  'path.c',
  'piece.c',
  'polynomial.c',
)
