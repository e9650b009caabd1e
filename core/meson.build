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
core_system_deps = [dependency('threads'), cc.find_library('m', required: false)]
# Only the header: the hash is inlined.
xxhash_dep = dependency('libxxhash').partial_dependency(compile_args: true, includes: true)

core_objects = static_library(
  'scal-objects',
  core_sources,
  c_args: [strict_args, speed_args, '-fno-strict-aliasing', '-fno-semantic-interposition', f'-DSCAL_VERSION="@version@"'],
  include_directories: [core_include, 'src'],
  dependencies: [core_system_deps, xxhash_dep],
  gnu_symbol_visibility: 'hidden',
  pic: true,
  override_options: 'b_lto=false',
)

# scal_dep gets the shared library when both are built.
if builds_static
  merged = custom_target(input: core_objects, output: 'merged.o', command: merge_objects)
  libscal = static_library(
    'scal',
    custom_target(input: merged, output: 'scal.o', command: hide_internals),
    dependencies: core_system_deps,
    link_language: 'c',
    install: true,
  )
endif
if builds_shared
  libscal = shared_library(
    'scal',
    link_whole: core_objects,
    link_args: [speed_args, '-Wl,-Bsymbolic-functions'],
    dependencies: core_system_deps,
    version: version,
    install: true,
  )
endif

scal_dep = declare_dependency(link_with: libscal, include_directories: core_include)
meson.override_dependency('scal', scal_dep)
pkgconfig.generate(
  libscal,
  description: 'Scoped allocators, and containers that inherit them',
  libraries_private: core_system_deps,
)

install_subdir('include/scal', install_dir: get_option('includedir'))
