engine_sources += files(
  'band.c',
  'guess.c',
  'interior-point.c',
  'knots.c',
  'optimal.c',
  'panels.c',
  'program.c',
  'review.c',
  'rows.c',
  'rules.c',
  'spline-profile.c',
  'spline.c',
)
