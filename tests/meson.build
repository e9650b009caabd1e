if get_option('tests').enabled()
  subdir('core')
  subdir('lua')
  subdir('embedding')
  subdir('packages')
  subdir('ffi')
  subdir('docs')
endif
if get_option('fuzzers')
  subdir('fuzz')
endif
if get_option('benchmarks').enabled()
  subdir('bench')
endif
