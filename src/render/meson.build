render_sources = files()
render_needs = [formats_dep, dependency('pangocairo', include_type: 'system')]
render_dep = declare_dependency(
  link_with: static_library('render', render_sources, dependencies: render_needs),
  dependencies: render_needs,
)
