add_languages('cpp', native: false)

fuzz_operations = executable(
  'fuzz-operations',
  'arguments.cpp',
  'compare.cpp',
  'model.cpp',
  'model_build.cpp',
  'session.cpp',
  'steps_keyed.cpp',
  'steps_lifetime.cpp',
  'steps_records.cpp',
  'steps_sequence.cpp',
  'steps_transfer.cpp',
  'trace.cpp',
  '../../core/support/parcel.c',
  include_directories: '../../core',
  dependencies: scal_dep,
  link_args: '-fsanitize=fuzzer',
)

test(
  'fuzz operations',
  fuzz_operations,
  args: ['-seed=1', '-runs=3000', '-len_control=0', '-max_len=1024'],
  suite: 'fuzz',
  timeout: 600,
)
