app_sources += files(
  'chooser.c',
  'inspector-group.c',
  'items-group.c',
  'limits-group.c',
  'method-groups.c',
  'parts.c',
  'problems-panel.c',
  'routes-panel.c',
  'vehicle-group.c',
  'waypoint-model.c',
  'waypoints-panel.c',
)
