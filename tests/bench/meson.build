subdir('native')
subdir('json')
