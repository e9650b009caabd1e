binding_sources += files(
  'element_function.c',
  'module.c',
  'request.c',
)
