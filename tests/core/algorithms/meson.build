foreach topic : ['everyday', 'whole']
  core_tests += {'name': topic, 'sources': files(f'@topic@_test.c')}
endforeach
foreach topic : ['sort', 'sort_failure']
  core_tests += {'name': topic, 'sources': files(f'@topic@_test.c', 'inputs.c')}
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
