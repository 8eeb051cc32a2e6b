formats_sources += files(
  'cells.c',
  'clipboard.c',
  'columns.c',
  'csv-read.c',
  'csv-write.c',
  'samples.c',
  'table.c',
  'waypoints.c',
)
