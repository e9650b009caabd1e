core_sources += files(
  'capacity.c',
  'container.c',
  'cursor.c',
  'iterate.c',
  'keyed.c',
  'lookup.c',
  'sequence.c',
  'transfer.c',
)
