# `run` starts this on each platform. It links the library as a user would: the archive where there
# is one, and else the shared library or the DLL.
executable(
  'exchange',
  'exchange.c',
  link_with: builds_static ? libscal_static : [],
  include_directories: core_include,
  dependencies: builds_static ? core_system_deps : scal_dep,
)
