cmocka_dep = dependency('cmocka')
cmocka_env = {'CMOCKA_MESSAGE_OUTPUT': 'TAP'}

# Brings cmocka and libscal along. Tests include "support/support.h".
test_support_dep = declare_dependency(
  link_with: static_library(
    'test-support',
    'support/check.c',
    'support/parcel.c',
    'support/specimen.c',
    'support/world.c',
    dependencies: [scal_dep, cmocka_dep],
  ),
  include_directories: '.',
  dependencies: [scal_dep, cmocka_dep],
)

core_topics = [
  'kinds',
]
foreach topic : core_topics
  program = executable(f'@topic@-test', f'@topic@_test.c', dependencies: test_support_dep)
  test(topic, program, protocol: 'tap', env: cmocka_env, suite: 'core', timeout: 300)
endforeach

subdir('image')
subdir('algorithms')
