if get_option('b_sanitize') == 'none'
  lua = find_program('lua5.4', 'lua54', 'lua')
else
  lua = executable('interpreter', 'interpreter.c', dependencies: lua_dep)
endif

spec_host = shared_module('host', 'support/host.c', name_prefix: '', dependencies: lua_headers_dep)

root = meson.project_source_root()
build_root = meson.project_build_root()
lua_env = {
  'LUA_CPATH_5_4': f'@build_root@/bindings/?.so;@build_root@/tests/lua/?.so;;',
  'LUA_PATH_5_4': f'@root@/lua/?.lua;@root@/tests/lua/?.lua;;',
  # For specs that start a script in a process of its own.
  'SCAL_LUA': lua.full_path(),
  'SCAL_BUILD': build_root,
}

# Each run is a name, the arguments for busted, and what it adds to the environment.
runs = []
foreach topic : ['api', 'examples', 'ffi', 'image', 'model']
  runs += [[topic, ['tests/lua' / topic], {}]]
endforeach
runs += [
  ['hardening', ['--exclude-tags=own_state', 'tests/lua/hardening'], {}],
  ['hardening in own states', ['--tags=own_state', 'tests/lua/hardening'], {}],
]

# Other states and processes have their own collectors, so those specs would only repeat.
foreach mode : ['incremental', 'generational']
  foreach topic : ['api', 'ffi', 'hardening', 'image', 'model']
    arguments = ['--exclude-tags=own_state', 'tests/lua' / topic]
    runs += [[f'@topic@, eager @mode@ collector', arguments, {'SCAL_COLLECTOR': mode}]]
  endforeach
endforeach

foreach run : runs
  test(
    run[0],
    lua,
    args: ['tests/lua/run.lua', '--output=TAP', run[1]],
    depends: [lua_module, spec_host],
    env: lua_env + run[2],
    workdir: root,
    protocol: 'tap',
    suite: run[2] == {} ? 'lua' : 'eager',
    timeout: 300,
  )
endforeach
