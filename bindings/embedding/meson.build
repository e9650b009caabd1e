binding_sources += files(
  'containers.c',
  'crossing.c',
  'resources.c',
)
