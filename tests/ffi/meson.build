subdir('broken_libffi')

# For the specs in tests/lua/ffi.
subjects = shared_module('subjects', 'subjects.c', name_prefix: '')

ffi_topics = {
  'expat': {'dependencies': [dependency('expat'), dependency('threads')], 'suite': ['ffi', 'threads']},
  'hooks': {},
  'without_closures': {'libffi': 'refusing'},
  'without_libffi': {'libffi': 'unloadable'},
}
foreach topic, settings : ffi_topics
  program = executable(
    f'@topic@-test',
    f'@topic@_test.c',
    dependencies: [test_support_dep, scal_lua_dep, settings.get('dependencies', [])],
  )
  ffi_env = environment(cmocka_env)
  if 'libffi' in settings
    ffi_env.prepend('LD_LIBRARY_PATH', broken_libffi / settings['libffi'])
  endif
  test(
    topic,
    program,
    depends: [subjects, incomplete_libffi, refusing_libffi],
    env: ffi_env,
    protocol: 'tap',
    suite: settings.get('suite', 'ffi'),
    timeout: 120,
  )
endforeach
