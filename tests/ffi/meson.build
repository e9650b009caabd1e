subdir('broken_libffi')

# For the specs in tests/lua/ffi.
shared_module('subjects', 'subjects.c', name_prefix: '')
