core_sources += files(
  'arena.c',
  'custom.c',
  'heap.c',
  'large.c',
  'ledger.c',
  'lifetime.c',
  'locked.c',
  'pages.c',
  'pool.c',
  'report.c',
  'resource.c',
  'tracker.c',
)
