core_sources += files(
  'batch.c',
  'build.c',
  'clone.c',
  'key.c',
  'pending_move.c',
  'populate.c',
  'text.c',
)
