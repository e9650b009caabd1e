# Written by hand, since Meson's cmake module would make the build need CMake.
libdir = get_option('libdir')
includedir = get_option('includedir')
if import('fs').is_absolute(libdir) or import('fs').is_absolute(includedir)
  cmake_include_dir = get_option('prefix') / includedir
else
  cmake_include_dir = '${_scal_libraries}'
  foreach step : libdir.split('/')
    cmake_include_dir += step in ['', '.'] ? '' : '/..'
  endforeach
  cmake_include_dir += '/' + includedir
endif

foreach name : ['scalConfig.cmake', 'scalConfigVersion.cmake']
  configure_file(
    input: name + '.in',
    output: name,
    configuration: {
      'VERSION': version,
      'MAJOR': version.split('.')[0],
      'POINTER_SIZE': cc.sizeof('void *'),
      'INCLUDE_DIR': cmake_include_dir,
      'HAS_SHARED': builds_shared ? 'TRUE' : 'FALSE',
      'HAS_STATIC': builds_static ? 'TRUE' : 'FALSE',
      'LUA_VERSION': get_option('lua') ? lua_version : '',
    },
    install_dir: libdir / 'cmake/scal',
    install_tag: 'devel',
  )
endforeach
