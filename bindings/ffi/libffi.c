#include "ffi/libffi.h"

#include "platform/loader.h"
#include "support/support.h"

#include <string.h>

static scal_status refuse(const char *reason) {
    return scal_fail(SCAL_BAD_ARGUMENT, "native code needs libffi, which cannot be loaded (%s)",
                     reason);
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
        const char *reason = NULL;
        void *address = loader_find(handle, functions[index].symbol, &reason);
        if (address == NULL) {
            return refuse(reason);
        }
        memcpy(functions[index].place, &address, sizeof address);
    }
    return SCAL_OK;
}

scal_status libffi_load(struct libffi *libffi) {
    const char *reason = NULL;
    void *handle = loader_open(LIBFFI_SONAME, &reason);
    return handle != NULL ? find_functions(handle, libffi) : refuse(reason);
}
