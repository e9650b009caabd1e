core_sources += files(
  'equality.c',
  'field.c',
  'hash.c',
  'order.c',
  'view.c',
)
