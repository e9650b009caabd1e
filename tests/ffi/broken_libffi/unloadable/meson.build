# The loader gives up at a file that is no library, so this hides the system's libffi.
configure_file(input: stand_in_source, output: libffi_soname, copy: true)
