# In a cross build, tests/cross has set these.
if not meson.is_cross_build()
  add_languages('cpp', native: false)
  cmocka_dep = dependency('cmocka')
  tested_dep = scal_dep
  left_out = []
endif
cmocka_env = {'CMOCKA_MESSAGE_OUTPUT': 'TAP'}

# Brings cmocka and libscal along. Tests include "support/support.h".
test_support_dep = declare_dependency(
  link_with: static_library(
    'test-support',
    'support/check.c',
    'support/parcel.c',
    'support/specimen.c',
    'support/world.c',
    dependencies: [tested_dep, cmocka_dep],
  ),
  include_directories: '.',
  dependencies: [tested_dep, cmocka_dep, entropy_dep],
)

# Each public header compiles alone, as C and as C++.
languages = meson.is_cross_build() ? {} : {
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

# Each folder adds to this list, and may build tests of its own. An entry is a test's `name` and
# `sources`, and if it needs them its `c_args`, `dependencies` and `suite`.
core_tests = []
foreach layer : ['resources', 'allocators', 'values', 'containers', 'algorithms', 'image', 'json', 'query']
  subdir(layer)
endforeach

foreach entry : core_tests
  if entry['name'] in left_out
    continue
  endif
  program = executable(
    entry['name'] + '-test',
    entry['sources'],
    c_args: entry.get('c_args', []),
    dependencies: [test_support_dep, core_system_deps, entry.get('dependencies', [])],
  )
  test(entry['name'], program, protocol: 'tap', env: cmocka_env, suite: entry.get('suite', 'core'), timeout: 600)
endforeach
