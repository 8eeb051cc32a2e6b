app_sources = files(
  'editor.c',
  'planner.c',
)
subdir('canvas')
subdir('plots')
subdir('export')
subdir('routing')
subdir('tracking')

app_needs = [
  render_dep,
  dependency('gtk4', version: '>= 4.8', include_type: 'system'),
  dependency('libadwaita-1', version: '>= 1.2', include_type: 'system'),
]
app_dep = declare_dependency(
  link_with: static_library('app', app_sources, dependencies: app_needs),
  dependencies: app_needs,
)
