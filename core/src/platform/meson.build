# Each header here is implemented once for each family of systems, in a folder of its own.
core_sources += files(
  'posix/file_map.c',
  'posix/file_replace.c',
  'posix/memory.c',
  'posix/mutex.c',
  'posix/process.c',
)

# Only scal.ffi loads libraries, so the core does without this file and without libdl.
platform_loader_sources = files('posix/loader.c')
