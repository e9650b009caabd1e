core_sources += files(
  'allocator.c',
  'policy.c',
)
