binding_sources += files()
