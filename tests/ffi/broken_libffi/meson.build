# Each folder has a file with libffi's name, for a test to put first in LD_LIBRARY_PATH.
stand_in_source = files('libffi.c')
stand_in_settings = {
  'name_prefix': '',
  'name_suffix': libffi_soname.split('.')[-1],
  'dependencies': libffi_dep.partial_dependency(compile_args: true, includes: true),
}
broken_libffi = meson.current_build_dir()
subdir('incomplete')
subdir('refusing')
subdir('unloadable')
