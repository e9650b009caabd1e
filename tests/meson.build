# Gives a program hash seeds that repeat; see entropy.h.
entropy_dep = declare_dependency(sources: 'core/support/entropy.c', include_directories: 'core')

if not get_option('lua') and not meson.is_cross_build()
  assert(not get_option('tests').enabled(), 'The tests need -Dlua=true.')
  subdir_done()
endif

if get_option('tests').enabled() and meson.is_cross_build()
  subdir('cross')
  subdir('core')
  subdir('cross/exchange')
  if get_option('lua') and not is_windows
    subdir('lua')
  endif
elif get_option('tests').enabled()
  subdir('core')
  subdir('lua')
  subdir('embedding')
  subdir('cpp')
  subdir('packages')
  subdir('ffi')
  subdir('docs')
  subdir('layers')
endif
if get_option('fuzzers')
  # Every fuzzer gets such seeds along with the library.
  library_dep = scal_dep
  scal_dep = declare_dependency(compile_args: '-DENTROPY_STANDS_STILL', dependencies: [library_dep, entropy_dep])
  subdir('fuzz')
  scal_dep = library_dep
endif
if get_option('benchmarks').enabled()
  subdir('bench')
endif
