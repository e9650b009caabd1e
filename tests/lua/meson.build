lua = executable(
  'interpreter',
  'interpreter.c',
  'support/seeded_state.c',
  dependencies: [lua_dep, entropy_dep],
  export_dynamic: true, # scal.so must find this program's getentropy()
)
# Scripts that specs start, such as the examples, run under the usual interpreter where they can.
if meson.is_cross_build()
  script_lua = find_program(meson.get_external_property('script_lua'))
else
  script_lua = get_option('b_sanitize') == 'none' ? find_program('lua5.4', 'lua54', 'lua') : lua
endif
# Where busted's own C modules are, if not in the usual places.
more_modules = meson.get_external_property('lua_cpath', '')

spec_host = shared_module(
  'host',
  'support/host.c',
  'support/seeded_state.c',
  name_prefix: '',
  dependencies: lua_headers_dep,
)

root = meson.project_source_root()
build_root = meson.project_build_root()
path_suffix = lua_version.underscorify()
lua_env = {
  f'LUA_CPATH_@path_suffix@': f'@build_root@/bindings/?.so;@build_root@/tests/lua/?.so;@more_modules@;',
  f'LUA_PATH_@path_suffix@': f'@root@/lua/?.lua;@root@/tests/lua/?.lua;;',
  # For specs that start a script in a process of its own.
  'SCAL_LUA': script_lua.full_path(),
  'SCAL_BUILD': build_root,
}

# The arguments for busted.
topics = {
  'api': ['tests/lua/api'],
  'ffi': ['tests/lua/ffi'],
  'hardening': ['--exclude-pattern=no_memory', 'tests/lua/hardening'],
  'image': ['tests/lua/image'],
  'json': ['tests/lua/json'],
  'model': ['tests/lua/model'],
  'no memory': ['tests/lua/hardening/no_memory_spec.lua'],
  'query': ['tests/lua/query'],
}

# Each run is a name, its arguments, and what it adds to the environment. Other processes and
# states have collectors of their own, so their specs run once.
runs = [
  ['examples', ['tests/lua/examples'], {}],
  ['own states', ['--tags=own_state', 'tests/lua'], {}],
]
foreach topic, paths : topics
  arguments = ['--exclude-tags=own_state', paths]
  runs += [[topic, arguments, {}]]
  foreach mode : ['incremental', 'generational']
    runs += [[f'@topic@, eager @mode@ collector', arguments, {'SCAL_COLLECTOR': mode}]]
  endforeach
endforeach

# The interpreter starts in generational mode, as lua5.4 does; most hosts start in the other.
runs += [['memory use, incremental collector', ['tests/lua/hardening/memory_use_spec.lua'], {'SCAL_MODE': 'incremental'}]]

foreach run : runs
  if meson.is_cross_build() and run[0] not in meson.get_external_property('lua_specs')
    continue
  endif
  test(
    run[0],
    lua,
    args: ['tests/lua/run.lua', '--output=TAP', meson.get_external_property('lua_arguments', []), run[1]],
    depends: [lua_module, spec_host],
    env: lua_env + run[2],
    workdir: root,
    protocol: 'tap',
    suite: 'SCAL_COLLECTOR' in run[2] ? 'eager' : 'lua',
    timeout: 300,
  )
endforeach
