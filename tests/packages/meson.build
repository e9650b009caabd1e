# `run` builds these against an install. They are here for the linters and editors.
foreach name : ['core_only', 'script_host']
  executable(name, f'@name@.c', dependencies: scal_lua_dep, build_by_default: false)
endforeach
