embedding_support = static_library(
  'embedding-support',
  'support/states.c',
  '../lua/support/seeded_state.c',
  include_directories: '../lua/support',
  dependencies: [test_support_dep, scal_lua_dep],
)

foreach topic : ['alloc', 'closing', 'containers', 'failure', 'resources', 'threads']
  program = executable(
    f'embedding-@topic@-test',
    f'@topic@_test.c',
    link_with: embedding_support,
    dependencies: [test_support_dep, scal_lua_dep, dependency('threads')],
  )
  suite = topic == 'threads' ? 'threads' : 'embedding'
  test(f'embedding-@topic@', program, protocol: 'tap', env: cmocka_env, suite: suite, timeout: 300)
endforeach

test('plugin host', find_program('check_plugin_host.sh'), args: plugin_host, suite: 'embedding')
