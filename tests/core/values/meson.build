foreach topic : ['objects', 'sharing']
  core_tests += {'name': topic, 'sources': files(f'@topic@_test.c')}
endforeach
