binding_sources += files('alloc.c')
