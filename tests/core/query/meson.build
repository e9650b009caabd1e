core_tests += {'name': 'query', 'sources': files('query_test.c')}
core_tests += {'name': 'query_failure', 'sources': files('failure_test.c')}
