lua_include_dir = get_option('lua_include_dir')
if lua_include_dir == ''
  lua_dep = dependency('lua5.4', 'lua-5.4', 'lua54', 'lua5.5', 'lua-5.5', 'lua55', 'lua', version: ['>= 5.4.3', '< 5.6'])
else
  lua_dep = declare_dependency(compile_args: '-I' + lua_include_dir)
  lua_release = cc.compute_int('LUA_VERSION_RELEASE_NUM', prefix: '#include <lua.h>', dependencies: lua_dep)
  assert(lua_release >= 50403 and lua_release < 50600, 'scal needs Lua 5.4, from 5.4.3 on, or Lua 5.5.')
endif
is_lua_54 = cc.compiles('#include <lua.h>\n_Static_assert(LUA_VERSION_NUM == 504, "");', dependencies: lua_dep, name: 'Lua is 5.4')
lua_version = is_lua_54 ? '5.4' : '5.5'
lua_cmod_dir = get_option('lua_cmod_dir') != '' ? get_option('lua_cmod_dir') : 'lib/lua' / lua_version
lua_mod_dir = get_option('lua_mod_dir') != '' ? get_option('lua_mod_dir') : 'share/lua' / lua_version

# The process that loads scal has its own Lua, and must not get a second one. But a DLL must name
# where each function comes from, so on Windows scal is linked with Lua's DLL.
lua_headers_dep = lua_dep.partial_dependency(compile_args: true, includes: true)
lua_import_deps = []
if is_windows
  lua_import_deps = lua_include_dir == '' ? lua_dep : cc.find_library(
    'lua' + lua_version.replace('.', ''),
    dirs: [lua_include_dir, lua_include_dir / '../lib'],
  )
endif

binding_sources = []
binding_deps = [lua_headers_dep]
subdir('runtime')
subdir('api')
subdir('swig')
subdir('embedding')
subdir('ffi')
subdir('image')
subdir('json')
subdir('query')

binding_include = include_directories('include')
binding_settings = {
  'include_directories': [core_include, binding_include, include_directories('.', '../core/src')],
  'dependencies': binding_deps,
  'gnu_symbol_visibility': 'hidden',
  'pic': true,
  'override_options': 'b_lto=false',
}
binding_args = [speed_args, aliasing_args, is_windows ? [] : cc.get_supported_arguments('-fno-plt')]
binding_variants = {'': export_args}
if is_windows and builds_static
  binding_variants += {'-static': []} # as for the core
endif
binding_archives = {}
foreach variant, args : binding_variants
  binding_archives += {
    variant: [
      static_library(
        f'scal-lua-objects@variant@',
        binding_sources,
        c_args: [binding_args, strict_args, args],
        kwargs: binding_settings,
      ),
      static_library(
        f'scal-lua-wrappers@variant@',
        wrappers,
        c_args: [binding_args, '-w', args],
        kwargs: binding_settings,
      ),
    ],
  }
endforeach
binding_objects = binding_archives['']

# One file serves scal and all its submodules, and has the core inside it.
lua_module = shared_module(
  'scal',
  name_prefix: '',
  name_suffix: is_windows ? 'dll' : 'so', # what `require` looks for, on macOS too
  link_whole: [binding_objects, core_objects],
  link_args: shared_link_args,
  dependencies: [core_system_deps, lua_import_deps],
  build_by_default: not meson.is_subproject(),
  install: not meson.is_subproject(),
  install_dir: lua_cmod_dir,
  install_tag: 'lua',
)

# scal-lua has no core of its own: a host's calls and its scripts' must reach the same one.
scal_lua_settings = {
  'dependencies': [scal_dep, binding_deps, core_system_deps, lua_import_deps],
  'link_language': 'c',
  'install': true,
}
scal_lua_object = []
if hides_internals
  merged = custom_target(input: binding_objects, output: 'merged.o', command: merge_objects)
  scal_lua_object = custom_target(input: merged, output: 'scal-lua.o', command: hide_internals)
endif
if builds_static
  libscal_lua = static_library(
    'scal-lua',
    scal_lua_object,
    link_whole: hides_internals ? [] : binding_archives.get('-static', binding_objects),
    kwargs: scal_lua_settings,
  )
endif
if builds_shared
  libscal_lua = shared_library(
    'scal-lua',
    scal_lua_object,
    link_whole: hides_internals ? [] : binding_objects,
    link_args: hides_internals ? [] : shared_link_args,
    override_options: 'b_lundef=false', # Lua is the host's
    version: version,
    install_rpath: host_machine.system() == 'darwin' ? '@loader_path' : '$ORIGIN',
    kwargs: scal_lua_settings,
  )
endif

scal_lua_dep = declare_dependency(
  link_with: libscal_lua,
  include_directories: binding_include,
  dependencies: [scal_dep, lua_dep],
)
meson.override_dependency('scal-lua', scal_lua_dep)
pkgconfig.generate(
  name: 'scal-lua',
  description: f'scal for a host that embeds Lua @lua_version@',
  libraries: ['-L${libdir}', '-lscal-lua'],
  libraries_private: platform_loader_deps,
  requires: [f'scal = @version@', lua_dep.type_name() == 'pkgconfig' ? lua_dep : []],
)

install_subdir('include/scal', install_dir: get_option('includedir'))
