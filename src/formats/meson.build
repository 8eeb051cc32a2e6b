formats_sources = files('writer.c')
subdir('csv')
subdir('map')
formats_needs = [document_dep, dependency('yaml-0.1', include_type: 'system'), dependency('gdk-pixbuf-2.0', include_type: 'system')]
formats_dep = declare_dependency(
  link_with: static_library('formats', formats_sources, dependencies: formats_needs),
  dependencies: formats_needs,
)
