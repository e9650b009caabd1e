docs_root = meson.project_source_root()
docs_libraries = [libscal_lua, libscal]

docs_options = ['-Wall', '-Wextra', '-Werror', '-Icore/include', '-Ibindings/include']
if get_option('b_sanitize') != 'none'
  docs_options += ['-g', '-fsanitize=' + get_option('b_sanitize'), '-fno-sanitize-recover=all']
endif

docs_env = environment(lua_env)
docs_env.prepend(f'LUA_PATH_@path_suffix@', docs_root / 'tests/?.lua', separator: ';')
docs_env.set('SCAL_CC', cc.cmd_array(), '-std=c11', docs_options, separator: ' ')
docs_env.set('SCAL_CXX', meson.get_compiler('cpp').cmd_array(), '-std=c++17', docs_options, separator: ' ')
docs_env.set('SCAL_LUA_PACKAGE', lua_dep.name())
docs_env.set('SCAL_LIBRARY', libscal.full_path())
docs_env.set('SCAL_LUA_LIBRARY', libscal_lua.full_path())
foreach library : docs_libraries
  docs_env.prepend('LD_LIBRARY_PATH', import('fs').parent(library.full_path()))
endforeach

foreach topic : ['blocks', 'c_api', 'conformance', 'links', 'lua_api']
  test(
    topic,
    lua,
    args: ['tests/lua/run.lua', '--output=TAP', f'tests/docs/@topic@_spec.lua'],
    depends: [lua_module, docs_libraries],
    env: docs_env,
    workdir: docs_root,
    protocol: 'tap',
    suite: 'docs',
    timeout: 300,
  )
endforeach
