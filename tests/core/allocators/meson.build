foreach topic : ['allocators', 'conformance']
  core_tests += {'name': topic, 'sources': files(f'@topic@_test.c')}
endforeach
core_tests += {'name': 'oracle', 'sources': files('oracle_test.cpp')}
core_tests += {'name': 'requirements', 'sources': files('requirements_test.c')}
