incomplete_libffi = shared_module(
  'libffi.so',
  stand_in_source,
  c_args: '-DINCOMPLETE',
  kwargs: stand_in_settings,
)
