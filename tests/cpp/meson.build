foreach topic : ['allocator', 'objects']
  program = executable(
    f'cpp-@topic@-test',
    f'@topic@_test.cpp',
    cpp_args: ['-Wpedantic', '-DSCAL_WARN_UNUSED_RESULT'],
    dependencies: test_support_dep,
  )
  test(f'cpp-@topic@', program, protocol: 'tap', env: cmocka_env, suite: 'embedding')
endforeach

# It is built here, so that scal itself needs no C++ compiler.
inventory = executable('inventory', '../../examples/inventory.cpp', dependencies: scal_dep)
test('inventory', find_program('check_inventory.sh'), args: inventory, suite: 'embedding')
