core_sources += files(
  'literal.c',
  'number.c',
  'object.c',
  'outgrown.c',
  'sharing.c',
  'string.c',
)
