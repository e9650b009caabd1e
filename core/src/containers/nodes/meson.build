core_sources += files(
  'form.c',
  'handle.c',
  'key_ops.c',
  'lease.c',
  'nesting.c',
  'node.c',
)
