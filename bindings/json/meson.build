binding_sources += files(
  'decode.c',
  'decoding.c',
  'encode.c',
  'lines.c',
  'module.c',
)
