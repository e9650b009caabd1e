# Each header here is implemented once for each family of systems, in a folder of its own.
family = is_windows ? 'windows' : 'posix'
foreach name : ['file_map.c', 'file_replace.c', 'memory.c', 'mutex.c', 'process.c', 'stack.c']
  core_sources += files(family / name)
endforeach

# Only scal.ffi loads libraries, so the core does without this file and without libdl.
platform_loader_sources = files(family / 'loader.c')

if is_windows
  core_sources += files('windows/files.c')
  platform_deps = [cc.find_library('advapi32'), cc.find_library('bcrypt')]
  platform_loader_deps = []
else
  platform_deps = [dependency('threads')]
  platform_loader_deps = [dependency('dl')]
endif
