core_sources += files(
  'equality.c',
  'field.c',
  'hash.c',
  'key_check.c',
  'order.c',
  'view.c',
  'visitor.c',
  'visitor_path.c',
  'visitor_public.c',
)
