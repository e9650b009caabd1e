cmocka_dep = dependency('cmocka')
cmocka_env = {'CMOCKA_MESSAGE_OUTPUT': 'TAP'}

subdir('image')
subdir('algorithms')
