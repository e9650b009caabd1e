core_sources = []
subdir('src/support')
subdir('src/platform')
subdir('src/resources')
subdir('src/allocators')
subdir('src/values')
subdir('src/containers')
subdir('src/algorithms')
subdir('src/image')
subdir('src/json')
subdir('src/query')

core_include = include_directories('include')
core_system_deps = [platform_deps, cc.find_library('m', required: false)]
# Only the header: the hash is inlined.
xxhash_dep = dependency('libxxhash').partial_dependency(compile_args: true, includes: true)

core_args = [
  strict_args,
  speed_args,
  aliasing_args,
  cc.get_supported_arguments('-fno-semantic-interposition'),
  f'-DSCAL_VERSION="@version@"',
]
core_settings = {
  'include_directories': [core_include, include_directories('src')],
  'dependencies': [core_system_deps, xxhash_dep],
  'gnu_symbol_visibility': 'hidden',
  'pic': true,
  'override_options': 'b_lto=false',
}
core_objects = static_library(
  'scal-objects',
  core_sources,
  c_args: [core_args, export_args],
  build_by_default: false,
  kwargs: core_settings,
)

# scal_dep gets the shared library when both are built.
if builds_static
  if hides_internals
    merged = custom_target(input: core_objects, output: 'merged.o', command: merge_objects)
    libscal = static_library(
      'scal',
      custom_target(input: merged, output: 'scal.o', command: hide_internals),
      dependencies: core_system_deps,
      link_language: 'c',
      install: true,
    )
  elif is_windows
    # Compiled again, or a program that links it would export scal's functions.
    libscal = static_library('scal', core_sources, c_args: core_args, install: true, kwargs: core_settings)
  else
    libscal = static_library('scal', link_whole: core_objects, dependencies: core_system_deps, install: true)
  endif
  libscal_static = libscal
endif
if builds_shared
  libscal = shared_library(
    'scal',
    link_whole: core_objects,
    link_args: shared_link_args,
    dependencies: core_system_deps,
    version: version,
    install: true,
  )
endif

scal_dep = declare_dependency(
  link_with: libscal,
  include_directories: core_include,
  compile_args: is_windows and builds_shared ? ['-DSCAL_DLL'] : [],
)
meson.override_dependency('scal', scal_dep)
pkgconfig.generate(
  libscal,
  description: 'Scoped allocators, and containers that inherit them',
  libraries_private: core_system_deps,
)

install_subdir('include/scal', install_dir: get_option('includedir'))
