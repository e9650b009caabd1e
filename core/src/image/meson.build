core_sources += files(
  'block.c',
  'digest.c',
  'draft.c',
  'file.c',
  'format.c',
  'index.c',
  'load.c',
  'reader.c',
  'search.c',
  'trail.c',
  'verify.c',
  'write.c',
)
