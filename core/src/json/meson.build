# The generator runs during the build, so it is compiled for the machine that builds.
add_languages('c', native: true)
powers_of_ten = custom_target(
  output: 'powers.c',
  command: executable('write-powers', '../../tools/write_powers.c', include_directories: '..', native: true),
  capture: true,
)

json_sources = files(
  'buffer.c',
  'decode.c',
  'encode.c',
  'keys.c',
  'lexer.c',
  'lexer_scalar.c',
  'lexer_string.c',
  'lines.c',
  'members.c',
  'number_read.c',
  'number_write.c',
  'parser.c',
  'quote.c',
  'scan.c',
  'source.c',
  'splitter.c',
)
core_sources += [json_sources, powers_of_ten]
