subdir('image')
subdir('operations')
