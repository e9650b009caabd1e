lua_dep = dependency('lua5.4', 'lua-5.4', 'lua54', 'lua', version: ['>= 5.4.3', '< 5.5'])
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

binding_include = include_directories('include')
binding_settings = {
  'include_directories': [core_include, binding_include, include_directories('.', '../core/src')],
  'dependencies': binding_deps,
  'gnu_symbol_visibility': 'hidden',
  'pic': true,
}
binding_args = [lto_args, '-fno-strict-aliasing', cc.get_supported_arguments('-fno-plt')]
binding_objects = [
  static_library(
    'scal-lua-objects',
    binding_sources,
    c_args: [binding_args, strict_args],
    kwargs: binding_settings,
  ),
  static_library('scal-lua-wrappers', wrappers, c_args: [binding_args, '-w'], kwargs: binding_settings),
]

# One file serves scal, scal.ffi and scal.image, and has the core inside it.
lua_module = shared_module(
  'scal',
  name_prefix: '',
  link_whole: [binding_objects, core_objects],
  link_args: [lto_args, '-Wl,-Bsymbolic-functions'],
  dependencies: core_system_deps,
  install: true,
  install_dir: get_option('lua_cmod_dir'),
)
