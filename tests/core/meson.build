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

add_languages('cpp', native: false)
oracle = executable('oracle-test', 'oracle_test.cpp', dependencies: test_support_dep)
test('oracle', oracle, protocol: 'tap', env: cmocka_env, suite: 'core')

# Each public header compiles alone, as C and as C++.
languages = {
  'c': [meson.get_compiler('c'), '-std=c11'],
  'c++': [meson.get_compiler('cpp'), '-std=c++11'],
}
foreach language, compiler : languages
  test(
    f'headers as @language@',
    find_program('headers.sh'),
    args: [meson.project_source_root() / 'core/include', language, compiler[0].cmd_array(), compiler[1]],
    suite: 'core',
    timeout: 120,
  )
endforeach

subdir('image')
subdir('algorithms')
