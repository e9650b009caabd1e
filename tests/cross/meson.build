# What the tests of the core need on another platform. `run`, beside this file, sets such builds up.

# Debian has no cmocka for musl or Windows, so all the platforms use a stand-in.
harness_sources = files('harness/cmocka.c')
harness_include = [include_directories('harness')]
harness_link_args = []
if is_windows
  harness_sources += files('windows/mman.c')
  harness_include += include_directories('windows')
  harness_link_args += '-pthread'
endif
cmocka_dep = declare_dependency(
  link_with: static_library(
    'harness',
    harness_sources,
    c_args: '-DLEFT_OUT_CASES=" @0@ "'.format(' '.join(meson.get_external_property('left_out_cases', []))),
    include_directories: harness_include,
  ),
  link_args: harness_link_args,
  include_directories: harness_include,
  compile_args: '-O0', # compiling the tests takes longer than running them
)

# A DLL would not take its random numbers from the program, so there the tests link the objects.
tested_dep = is_windows ? declare_dependency(link_with: core_objects, include_directories: core_include) : scal_dep

# The oracle is in C++, for which there are no cross compilers here.
left_out = ['oracle'] + meson.get_external_property('left_out', [])
