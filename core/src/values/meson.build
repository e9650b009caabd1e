core_sources += files(
  'literal.c',
  'number.c',
  'object.c',
)
