project(
  'scal',
  'c',
  version: '1.1.0',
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
is_windows = host_machine.system() == 'windows'
is_gnu_like = cc.get_argument_syntax() == 'gcc'
add_project_arguments('-D_GNU_SOURCE', language: 'c')
if host_machine.system() == 'darwin'
  add_project_arguments('-D_DARWIN_C_SOURCE', language: 'c')
elif not is_gnu_like
  add_project_arguments('-D_CRT_SECURE_NO_WARNINGS', cc.get_supported_arguments('/experimental:c11atomics'), language: 'c')
endif
# The x87 rounds twice, so it would read and add some floats differently from every other processor.
if host_machine.cpu_family() == 'x86' and is_gnu_like
  add_project_arguments('-msse2', '-mfpmath=sse', language: 'c')
endif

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
if is_windows and is_gnu_like
  strict_args += '-Wno-float-conversion' # MinGW's own isnan() sets it off
endif

builds_shared = get_option('default_library') != 'static'
builds_static = get_option('default_library') != 'shared'

# Hiding the internal names of an archive takes ELF, a linker like GNU's, and the objcopy that goes
# with the compiler. Without those, an archive is just the objects.
hiding = get_option('hide_internals').require(
  not is_windows and host_machine.system() != 'cygwin' and cc.get_linker_id() in ['ld.bfd', 'ld.gold', 'ld.lld', 'ld.mold'],
  error_message: 'it takes ELF and a linker like GNU ld',
)
objcopy_name = 'objcopy'
if hiding.allowed() and meson.is_cross_build()
  objcopy_name = run_command(cc.cmd_array(), '-print-prog-name=objcopy', check: true).stdout().strip()
endif
objcopy = find_program(objcopy_name, required: hiding)
hides_internals = objcopy.found()

# The hot paths cross files, so they are optimized at link time. Meson's own b_lto would leave
# compiler bytecode in the installed archives, and so would this where they are just the objects.
is_instrumented = get_option('b_sanitize') != 'none' or get_option('b_coverage')
is_optimized = get_option('optimization') in ['2', '3']
may_use_lto = cc.get_id() == 'gcc' and not is_windows and (hides_internals or not builds_static)
lto_args = may_use_lto and is_optimized and not is_instrumented ? ['-flto=auto'] : []
# gcc would pack the fields of a scal_value into vector registers, and stall on reading them back.
speed_args = [lto_args, cc.get_supported_arguments('-fno-tree-slp-vectorize')]
aliasing_args = cc.get_supported_arguments('-fno-strict-aliasing')
# A library's calls to its own public functions go straight there.
shared_link_args = [speed_args, is_windows ? [] : cc.get_supported_link_arguments('-Wl,-Bsymbolic-functions')]
# See SCAL_API in scal/status.h.
export_args = is_windows ? ['-DSCAL_BUILDING_DLL'] : []

# These two turn an archive of objects into one object of machine code whose only global symbols are
# the public ones, so that no internal name can clash with a host's in a static link.
merge_objects = [
  cc.cmd_array(),
  get_option('c_args'),
  ['-r', '-nostdlib', '-o', '@OUTPUT@'],
  cc.get_id() == 'gcc' ? [speed_args, '-flinker-output=nolto-rel'] : '-fno-sanitize=all',
  # 32-bit x86 has helper functions in groups, which a later link would drop for the host's copies.
  host_machine.cpu_family() == 'x86' ? cc.get_supported_link_arguments('-Wl,--force-group-allocation') : [],
  ['-Wl,--whole-archive', '@INPUT@', '-Wl,--no-whole-archive'],
]
hide_internals = [objcopy, '--localize-hidden', '@INPUT@', '@OUTPUT@']

pkgconfig = import('pkgconfig')

subdir('core')
if get_option('lua')
  subdir('bindings')
endif

if not meson.is_subproject()
  subdir('cmake')
  if get_option('lua')
    subdir('lua')
  endif
  if get_option('lua') and not meson.is_cross_build()
    subdir('examples')
  endif
  subdir('tests')
endif
