fuzz_json = executable(
  'fuzz-json',
  'fuzz_json.c',
  '../../core/json/outcome.c',
  include_directories: '../../core/json',
  link_args: '-fsanitize=fuzzer',
  dependencies: scal_dep,
)

test('fuzz-json', fuzz_json, args: ['-seed=1', '-runs=20000', '-timeout=20'], suite: 'fuzz', timeout: 600)
