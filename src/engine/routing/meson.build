engine_sources += files(
  'box-tree.c',
  'grid.c',
  'hull.c',
  'solids.c',
  'world.c',
)
