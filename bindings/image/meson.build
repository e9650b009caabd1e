binding_sources += files(
  'module.c',
  'pin.c',
)
