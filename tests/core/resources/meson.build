foreach topic : ['arena_pool', 'custom', 'resources']
  core_tests += {'name': topic, 'sources': files(f'@topic@_test.c')}
endforeach
core_tests += {'name': 'threads', 'sources': files('threads_test.c'), 'suite': 'threads'}
