formats_sources = files(
  'format.c',
  'import.c',
  'joints.c',
  'steps.c',
  'writer.c',
  'frc/choreo-writer.c',
  'frc/pathplanner-writer.c',
  'frc/wpilib-writer.c',
  'gcode/gcode-writer.c',
  'geometry/cubic.c',
  'geometry/stretches.c',
  'ros/bag-writer.c',
  'ros/mcap.c',
  'ros/message.c',
  'ros/yaml-writer.c',
  'table/c-header-writer.c',
  'table/tum-writer.c',
  'urscript/urscript-writer.c',
  'vda5050/edges.c',
  'vda5050/order-writer.c',
)
subdir('csv')
subdir('map')
formats_needs = [document_dep, dependency('yaml-0.1', include_type: 'system'), dependency('gdk-pixbuf-2.0', include_type: 'system')]
formats_dep = declare_dependency(
  link_with: static_library('formats', formats_sources, dependencies: formats_needs),
  dependencies: formats_needs,
)
