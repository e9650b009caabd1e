binding_sources += files(
  'blocks.c',
  'calling.c',
  'function.c',
  'hooks.c',
  'hooks_table.c',
  'legacy.c',
  'libffi.c',
  'library.c',
  'module.c',
  'roles.c',
  'signature.c',
  'types.c',
)
binding_sources += platform_loader_sources

# Only the header: libffi is loaded on use, so that the rest of scal runs without it. Its types
# differ between sonames, so it must be the one that the header belongs to.
libffi_dep = dependency('libffi', version: '>= 3.3')
libffi_soname = libffi_dep.version().version_compare('>= 3.4') ? 'libffi.so.8' : 'libffi.so.7'
binding_deps += [
  libffi_dep.partial_dependency(compile_args: true, includes: true),
  declare_dependency(compile_args: f'-DLIBFFI_SONAME="@libffi_soname@"'),
  dependency('dl'),
]
