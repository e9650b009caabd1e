lua_include_dir = get_option('lua_include_dir')
if lua_include_dir == ''
  lua_dep = dependency('lua5.4', 'lua-5.4', 'lua54', 'lua', version: ['>= 5.4.3', '< 5.5'])
else
  lua_dep = declare_dependency(compile_args: '-I' + lua_include_dir)
  lua_release = cc.compute_int('LUA_VERSION_RELEASE_NUM', prefix: '#include <lua.h>', dependencies: lua_dep)
  assert(lua_release >= 50403 and lua_release < 50500, 'scal needs Lua 5.4, from 5.4.3 on.')
endif
# The process that loads scal has its own Lua, and must not get a second one.
lua_headers_dep = lua_dep.partial_dependency(compile_args: true, includes: true)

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
binding_args = [speed_args, '-fno-strict-aliasing', cc.get_supported_arguments('-fno-plt')]
binding_objects = [
  static_library(
    'scal-lua-objects',
    binding_sources,
    c_args: [binding_args, strict_args],
    kwargs: binding_settings,
  ),
  static_library('scal-lua-wrappers', wrappers, c_args: [binding_args, '-w'], kwargs: binding_settings),
]

# One file serves scal and all its submodules, and has the core inside it.
lua_module = shared_module(
  'scal',
  name_prefix: '',
  link_whole: [binding_objects, core_objects],
  link_args: [speed_args, '-Wl,-Bsymbolic-functions'],
  dependencies: core_system_deps,
  build_by_default: not meson.is_subproject(),
  install: not meson.is_subproject(),
  install_dir: get_option('lua_cmod_dir'),
  install_tag: 'lua',
)

# scal-lua has no core of its own: a host's calls and its scripts' must reach the same one.
merged = custom_target(input: binding_objects, output: 'merged.o', command: merge_objects)
scal_lua_object = custom_target(input: merged, output: 'scal-lua.o', command: hide_internals)
scal_lua_settings = {
  'dependencies': [scal_dep, binding_deps, core_system_deps],
  'link_language': 'c',
  'install': true,
}
if builds_static
  libscal_lua = static_library('scal-lua', scal_lua_object, kwargs: scal_lua_settings)
endif
if builds_shared
  libscal_lua = shared_library(
    'scal-lua',
    scal_lua_object,
    override_options: 'b_lundef=false', # Lua is the host's
    version: version,
    install_rpath: '$ORIGIN',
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
  description: 'scal for a host that embeds Lua 5.4',
  libraries: ['-L${libdir}', '-lscal-lua'],
  libraries_private: dependency('dl'),
  requires: [f'scal = @version@', lua_dep.type_name() == 'pkgconfig' ? lua_dep : []],
)

install_subdir('include/scal', install_dir: get_option('includedir'))
