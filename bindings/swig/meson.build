swig = find_program('swig', 'swig4.0')

wrappers = []
foreach name : ['constructors', 'containers', 'cursors', 'everyday', 'resources']
  wrappers += custom_target(
    input: name + '.i',
    output: name + '_wrap.c',
    depfile: name + '_wrap.d',
    command: [
      swig,
      '-lua',
      '-Werror',
      '-I' + meson.project_source_root() / 'core/include',
      '-I' + meson.current_source_dir(),
      ['-MD', '-MF', '@DEPFILE@'],
      ['-o', '@OUTPUT@'],
      '@INPUT@',
    ],
  )
endforeach
