binding_sources += files(
  'alloc.c',
  'containers.c',
  'crossing.c',
  'resources.c',
)
