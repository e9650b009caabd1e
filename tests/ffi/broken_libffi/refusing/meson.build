refusing_libffi = shared_module('libffi.so', stand_in_source, kwargs: stand_in_settings)
