#include "ffi/libffi.h"

#include "support/support.h"

#include <dlfcn.h>
#include <string.h>

static scal_status refuse(void) {
    return scal_fail(SCAL_BAD_ARGUMENT, "native code needs libffi, which cannot be loaded (%s)",
                     dlerror());
}

static scal_status find_functions(void *handle, struct libffi *libffi) {
    const struct {
        const char *symbol;
        void *place;
    } functions[] = {
        {"ffi_prep_cif", &libffi->prep_cif},
        {"ffi_call", &libffi->call},
        {"ffi_closure_alloc", &libffi->closure_alloc},
        {"ffi_closure_free", &libffi->closure_free},
        {"ffi_prep_closure_loc", &libffi->prep_closure_loc},
    };
    for (size_t index = 0; index < COUNT_OF(functions); index++) {
        void *address = dlsym(handle, functions[index].symbol);
        if (address == NULL) {
            return refuse();
        }
        memcpy(functions[index].place, &address, sizeof address);
    }
    return SCAL_OK;
}

scal_status libffi_load(struct libffi *libffi) {
    /* Unloading it would leak the pages that it keeps for closures. */
    void *handle = dlopen(LIBFFI_SONAME, RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE);
    if (handle == NULL) {
        return refuse();
    }
    scal_status status = find_functions(handle, libffi);
    (void)dlclose(handle);
    return status;
}
