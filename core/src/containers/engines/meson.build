core_sources += files(
  'array.c',
  'bits.c',
  'deque.c',
  'list.c',
  'packed.c',
  'record.c',
  'table.c',
  'table_search.c',
  'table_storage.c',
  'tree.c',
  'tree_page.c',
  'tree_search.c',
)
