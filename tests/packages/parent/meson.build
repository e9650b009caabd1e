# A project that has scal in subprojects/scal.
project('parent', 'c')

scal_lua = dependency('scal-lua', fallback: 'scal', default_options: 'default_library=static')
executable('host', 'plugin_host.c', dependencies: scal_lua)

executable('core-only', 'core_only.c', dependencies: dependency('scal'))
