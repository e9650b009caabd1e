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

# Each folder of specs is one test.
fs = import('fs')
foreach topic : ['api', 'examples', 'ffi', 'hardening', 'image', 'model']
  if not fs.is_dir(topic)
    continue
  endif
  test(
    topic,
    lua,
    args: ['tests/lua/run.lua', '--output=TAP', 'tests/lua' / topic],
    depends: [lua_module, spec_host],
    env: lua_env,
    workdir: root,
    protocol: 'tap',
    suite: 'lua',
    timeout: 300,
  )
endforeach
