add_languages('cpp', native: false)

bench_native = executable(
  'bench-native',
  files('allocators.cpp', 'containers.cpp', 'harness.cpp', 'shapes.cpp', 'workloads.cpp'),
  # The peers run as they would in a release, without their assertions.
  cpp_args: '-DNDEBUG',
  # mimalloc is loaded at run time: linking it would replace malloc for every other contender.
  dependencies: [
    scal_dep,
    dependency('absl_btree', include_type: 'system'),
    dependency('absl_flat_hash_map', include_type: 'system'),
    dependency('apr-1', include_type: 'system'),
    dependency('dl'),
  ],
)
