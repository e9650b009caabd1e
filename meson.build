project(
  'scal',
  'c',
  version: '1.0.0',
  meson_version: '>= 1.0',
  default_options: [
    'c_std=c11',
    'cpp_std=c++17',
    'buildtype=release',
    'default_library=both',
    'warning_level=2',
  ],
)

version = meson.project_version()
cc = meson.get_compiler('c')
add_project_arguments('-D_GNU_SOURCE', language: 'c')

checking = get_option('checking')
is_checking = checking.enabled() or (checking.auto() and get_option('b_sanitize') != 'none')
if is_checking
  add_project_arguments('-DSCAL_CHECKING', language: 'c')
endif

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
# gcc would pack the fields of a scal_value into vector registers, and stall on reading them back.
speed_args = [lto_args, cc.get_supported_arguments('-fno-tree-slp-vectorize')]

# These two turn an archive of objects into one object of machine code whose only global symbols are
# the public ones, so that no internal name can clash with a host's in a static link.
merge_objects = [
  cc.cmd_array(),
  get_option('c_args'),
  ['-r', '-nostdlib', '-o', '@OUTPUT@'],
  cc.get_id() == 'gcc' ? [speed_args, '-flinker-output=nolto-rel'] : '-fno-sanitize=all',
  ['-Wl,--whole-archive', '@INPUT@', '-Wl,--no-whole-archive'],
]
hide_internals = [find_program('objcopy'), '--localize-hidden', '@INPUT@', '@OUTPUT@']

builds_shared = get_option('default_library') != 'static'
builds_static = get_option('default_library') != 'shared'
pkgconfig = import('pkgconfig')

subdir('core')
if not get_option('lua')
  assert(not get_option('tests').enabled(), 'The tests need -Dlua=true.')
  subdir_done()
endif
subdir('bindings')

if not meson.is_subproject()
  subdir('lua')
  subdir('examples')
  subdir('tests')
endif
