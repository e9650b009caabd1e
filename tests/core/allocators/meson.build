foreach topic : ['allocators', 'conformance']
  core_tests += {'name': topic, 'sources': files(f'@topic@_test.c')}
endforeach
core_tests += {'name': 'oracle', 'sources': files('oracle_test.cpp')}
