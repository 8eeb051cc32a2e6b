fuzz_includes = include_directories('..')
fuzz_dep = declare_dependency(
  link_with: static_library('fuzz-targets', 'targets.c', include_directories: fuzz_includes, dependencies: formats_dep),
  dependencies: formats_dep,
)

# Only build-aux/fuzz asks for this; it needs Clang.
executable('fuzzer', 'fuzzer.c',
  include_directories: fuzz_includes,
  dependencies: fuzz_dep,
  link_args: '-fsanitize=fuzzer',
  build_by_default: false,
)
