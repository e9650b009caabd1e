core_sources = []
subdir('src/support')
subdir('src/resources')
subdir('src/allocators')
subdir('src/values')
subdir('src/containers')
subdir('src/algorithms')
subdir('src/image')

core_include = include_directories('include')
core_system_deps = [dependency('threads'), cc.find_library('m', required: false)]
# Only the header: the hash is inlined.
xxhash_dep = dependency('libxxhash').partial_dependency(compile_args: true, includes: true)

core_objects = static_library(
  'scal-objects',
  core_sources,
  c_args: [strict_args, lto_args, '-fno-strict-aliasing', '-fno-semantic-interposition', f'-DSCAL_VERSION="@version@"'],
  include_directories: [core_include, 'src'],
  dependencies: [core_system_deps, xxhash_dep],
  gnu_symbol_visibility: 'hidden',
  pic: true,
)

libscal = shared_library(
  'scal',
  link_whole: core_objects,
  link_args: [lto_args, '-Wl,-Bsymbolic-functions'],
  dependencies: core_system_deps,
  version: version,
  install: true,
)

scal_dep = declare_dependency(link_with: libscal, include_directories: core_include)

install_subdir('include/scal', install_dir: get_option('includedir'))
