core_sources += files(
  'address_tree.c',
  'error.c',
  'poison.c',
)
