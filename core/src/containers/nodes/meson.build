core_sources += files(
  'annex.c',
  'follower.c',
  'form.c',
  'guard.c',
  'handle.c',
  'key_ops.c',
  'lease.c',
  'nesting.c',
  'node.c',
  'shape.c',
)
