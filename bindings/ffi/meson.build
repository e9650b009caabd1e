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
libffi_abi = libffi_dep.version().version_compare('>= 3.4') ? 8 : 7
libffi_soname = {
  'windows': f'libffi-@libffi_abi@.dll',
  'darwin': f'libffi.@libffi_abi@.dylib',
}.get(host_machine.system(), f'libffi.so.@libffi_abi@')
binding_deps += [
  libffi_dep.partial_dependency(compile_args: true, includes: true),
  declare_dependency(compile_args: f'-DLIBFFI_SONAME="@libffi_soname@"'),
  platform_loader_deps,
]
