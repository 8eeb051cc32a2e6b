formats_sources += files(
  'map-yaml.c',
  'picture.c',
  'project-world.c',
  'ros-map.c',
)
