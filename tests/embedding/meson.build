embedding_support = static_library(
  'embedding-support',
  'support/states.c',
  '../lua/support/seeded_state.c',
  include_directories: '../lua/support',
  dependencies: [test_support_dep, scal_lua_dep],
)

# The sizes of stack that the manual gives are for an optimized build.
frame_scale = is_optimized and not is_instrumented ? 1 : 4

foreach topic : ['alloc', 'closing', 'containers', 'failure', 'headers', 'resources', 'stack', 'threads']
  program = executable(
    f'embedding-@topic@-test',
    f'@topic@_test.c',
    c_args: f'-DFRAME_SCALE=@frame_scale@',
    link_with: embedding_support,
    dependencies: [test_support_dep, scal_lua_dep, dependency('threads')],
  )
  suite = topic == 'threads' ? 'threads' : 'embedding'
  test(f'embedding-@topic@', program, protocol: 'tap', env: cmocka_env, suite: suite, timeout: 300)
endforeach

test('plugin host', find_program('check_plugin_host.sh'), args: plugin_host, suite: 'embedding')
test(
  'unused result',
  find_program('check_unused_result.sh'),
  args: [meson.project_source_root() / 'core/include', cc.cmd_array()],
  suite: 'embedding',
)
