fuzz_includes = include_directories('../..')
fuzz_dep = declare_dependency(
  link_with: static_library('fuzz-targets', '../../fuzz/targets.c', include_directories: fuzz_includes, dependencies: formats_dep),
  dependencies: formats_dep,
)

# Only build-aux/fuzz asks for this; it needs Clang.
executable('fuzzer', '../../fuzz/fuzzer.c',
  include_directories: fuzz_includes,
  dependencies: fuzz_dep,
  link_args: '-fsanitize=fuzzer',
  build_by_default: false,
)

names = ['corpus', 'csv', 'edits', 'files', 'history', 'json', 'project', 'quantity', 'schema']
needs = [fuzz_dep, dependency('json-glib-1.0', include_type: 'system')]
