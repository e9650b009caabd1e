subdir('image')
subdir('operations')
subdir('json')
subdir('query')
