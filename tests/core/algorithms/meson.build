foreach topic : ['sort', 'sort_failure']
  program = executable(f'@topic@-test', f'@topic@_test.c', 'inputs.c', dependencies: [test_support_dep, core_system_deps])
  test(topic, program, protocol: 'tap', env: cmocka_env, suite: 'core', timeout: 300)
endforeach

# The choice of an instruction set is not part of the API, so this test links the kernels themselves.
program = executable(
  'kernels-test',
  'kernels_test.c',
  include_directories: [core_include, include_directories('../../../core/src')],
  link_with: core_objects,
  link_args: lto_args,
  dependencies: [cmocka_dep, core_system_deps],
)
test('kernels', program, protocol: 'tap', env: cmocka_env, suite: 'core', timeout: 300)
