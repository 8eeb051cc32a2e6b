engine_sources += files(
  'blends.c',
  'corners.c',
  'curve.c',
  'driver.c',
  'hermite.c',
  'job.c',
  'polyline.c',
  'spline.c',
  'stations.c',
)
