executable(
  'bench-json',
  'bench_json.cpp',
  # The peers run as they would in a release, without their assertions.
  cpp_args: '-DNDEBUG',
  dependencies: [
    scal_dep,
    dependency('RapidJSON', include_type: 'system'),
    meson.get_compiler('cpp').find_library('simdjson'),
  ],
)
