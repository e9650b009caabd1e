fuzz_query = executable(
  'fuzz-query',
  'fuzz_query.c',
  link_args: '-fsanitize=fuzzer',
  dependencies: [scal_dep, core_system_deps],
)

# The seeds are named as files, since libFuzzer would write into a directory.
seeds = []
foreach name : ['numbers', 'strings', 'assignment', 'aggregate']
  seeds += meson.current_source_dir() / 'seeds' / name
endforeach

test(
  'fuzz-query',
  fuzz_query,
  args: ['-seed=1', '-runs=3000', '-timeout=20', '-seed_inputs=' + ','.join(seeds)],
  suite: 'fuzz',
  timeout: 600,
)
