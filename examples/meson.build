plugin_host = executable(
  'plugin-host',
  'plugin_host.c',
  c_args: strict_args,
  dependencies: scal_lua_dep,
  build_by_default: lua_include_dir == '', # otherwise there is no Lua library to link with
)
