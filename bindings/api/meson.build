binding_sources += files(
  'access.c',
  'allocator.c',
  'cursor.c',
  'figures.c',
  'identity.c',
  'loop.c',
  'metatables.c',
  'module.c',
  'scope.c',
  'sequence.c',
  'string.c',
  'totable.c',
)
