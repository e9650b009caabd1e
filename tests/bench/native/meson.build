add_languages('cpp', native: false)

bench_native = executable(
  'bench-native',
  ['allocators.cpp', 'containers.cpp', 'harness.cpp', 'lua_state.cpp', 'shapes.cpp', 'workloads.cpp'],
  # The peers run as they would in a release, without their assertions.
  cpp_args: '-DNDEBUG',
  dependencies: [
    scal_lua_dep,
    dependency('absl_btree', include_type: 'system'),
    dependency('absl_flat_hash_map', include_type: 'system'),
    dependency('apr-1', include_type: 'system'),
    dependency('dl'),
  ],
)
