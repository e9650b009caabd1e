image_tests = meson.current_source_dir() / '../../core/image'

fuzz_image = executable(
  'fuzz-image',
  'fuzz_image.c',
  '../../core/image/exercise.c',
  include_directories: '../../core/image',
  link_args: '-fsanitize=fuzzer',
  dependencies: [scal_dep, xxhash_dep],
)

# The fixture is the seed. It is named as a file, since libFuzzer would write into a directory.
test(
  'fuzz-image',
  fuzz_image,
  args: [
    ['-seed=1', '-runs=5000', '-timeout=20'],
    f'-seed_inputs=@image_tests@/fixtures/version-1.scal',
  ],
  suite: 'fuzz',
  timeout: 600,
)
