core_sources += files(
  'assembler.c',
  'batch.c',
  'build.c',
  'clone.c',
  'evacuate.c',
  'item.c',
  'key.c',
  'pending_move.c',
  'pile.c',
  'populate.c',
  'steal.c',
  'text.c',
)
