core_sources += files(
  'bitwise.c',
  'change.c',
  'derive.c',
  'describe.c',
  'kernels.c',
  'reduce.c',
  'search.c',
  'sets.c',
  'sort.c',
)
