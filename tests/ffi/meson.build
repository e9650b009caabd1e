subdir('broken_libffi')

# For the specs in tests/lua/ffi.
subjects = shared_module('subjects', 'subjects.c', name_prefix: '')

# A test that depended on these directly would get their folders in its LD_LIBRARY_PATH.
ffi_fixtures = custom_target(
  output: 'fixtures.stamp',
  command: ['touch', '@OUTPUT@'],
  depends: [subjects, incomplete_libffi, refusing_libffi],
)

ffi_topics = {
  'expat': {'dependencies': [dependency('expat'), dependency('threads')], 'suite': ['ffi', 'threads']},
  'fork': {'dependencies': dependency('threads')},
  'hooks': {},
  'host': {},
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
    depends: ffi_fixtures,
    env: ffi_env,
    protocol: 'tap',
    suite: settings.get('suite', 'ffi'),
    timeout: 120,
  )
endforeach
