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

# What the documentation promises of an optimized build; other builds must fit Linux's default.
stack_budget = is_optimized and not is_instrumented ? '(2 << 20)' : '(8 << 20)'

core_topics = [
  'allocators',
  'arena_pool',
  'binding',
  'callbacks',
  'conformance',
  'custom',
  'depth',
  'failure',
  'handles',
  'keyed',
  'kinds',
  'objects',
  'resources',
  'sequences',
  'threads',
  'walks',
  'whole',
]
foreach topic : core_topics
  program = executable(
    f'@topic@-test',
    f'@topic@_test.c',
    c_args: topic == 'depth' ? f'-DSTACK_BUDGET=@stack_budget@' : [],
    dependencies: [test_support_dep, dependency('threads')],
  )
  suite = topic == 'threads' ? 'threads' : 'core'
  test(topic, program, protocol: 'tap', env: cmocka_env, suite: suite, timeout: 600)
endforeach

subdir('image')
subdir('algorithms')
