core_sources += files(
  'block.c',
  'digest.c',
  'draft.c',
  'file.c',
  'format.c',
  'get.c',
  'index.c',
  'load.c',
  'reader.c',
  'search.c',
  'verify.c',
  'write.c',
)
