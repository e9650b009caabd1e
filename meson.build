project(
  'scal',
  'c',
  version: '1.0.0',
  meson_version: '>= 1.0',
  default_options: ['c_std=c11', 'cpp_std=c++17', 'buildtype=release', 'warning_level=2'],
)

version = meson.project_version()
cc = meson.get_compiler('c')
add_project_arguments('-D_GNU_SOURCE', language: 'c')

# For the library's own source; tests and generated code do without.
strict_args = cc.get_supported_arguments(
  '-Wpedantic',
  '-Wconversion',
  '-Wshadow',
  '-Wstrict-prototypes',
  '-Wmissing-prototypes',
  '-Wformat=2',
  '-Wundef',
  '-Wvla',
)

# The hot paths cross files, so they are optimized at link time. Meson's own b_lto would leave
# compiler bytecode in the installed archives.
is_instrumented = get_option('b_sanitize') != 'none' or get_option('b_coverage')
is_optimized = get_option('optimization') in ['2', '3']
lto_args = cc.get_id() == 'gcc' and is_optimized and not is_instrumented ? ['-flto=auto'] : []

subdir('core')
subdir('bindings')
subdir('lua')

if not meson.is_subproject()
  subdir('examples')
  subdir('tests')
endif
