image_support = static_library(
  'image-support',
  'alike.c',
  'exercise.c',
  'gallery.c',
  'images.c',
  dependencies: [test_support_dep, xxhash_dep],
)

foreach topic : ['damage', is_windows ? 'windows_files' : 'files', 'lifetime', 'reading', 'writing']
  if f'image-@topic@' in left_out
    continue
  endif
  program = executable(
    f'image-@topic@-test',
    f'@topic@_test.c',
    c_args: '-DFIXTURE="@0@"'.format(meson.current_source_dir() / 'fixtures/version-1.scal'),
    link_with: image_support,
    dependencies: [test_support_dep, xxhash_dep],
  )
  test(f'image-@topic@', program, protocol: 'tap', env: cmocka_env, suite: 'core', timeout: 300)
endforeach
