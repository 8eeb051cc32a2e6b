engine_sources = files(
  'parallel.c',
  'plan.c',
  'problem.c',
  'trajectory.c',
)
subdir('math')
subdir('path')
subdir('curves')
subdir('vehicles')
subdir('course')
subdir('timing')
subdir('audit')
subdir('planner')
subdir('routing')
subdir('simulation')
subdir('analysis')
subdir('model')

engine_needs = [
  dependency('gio-2.0', version: '>= 2.74', include_type: 'system'),
  dependency('gsl', version: '>= 2.7', include_type: 'system'),
  cc.find_library('m', required: false),
]
engine_dep = declare_dependency(
  link_with: static_library('engine', engine_sources, include_directories: includes, dependencies: engine_needs),
  include_directories: includes,
  dependencies: engine_needs,
)
