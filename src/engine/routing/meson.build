engine_sources += files(
  'body.c',
  'box-tree.c',
  'clearance.c',
  'grid.c',
  'hull.c',
  'solids.c',
  'sweep.c',
  'world.c',
)
