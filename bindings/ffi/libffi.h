/* libffi, loaded on use. Each user finds its functions anew, so that nothing is shared. */
#ifndef SCAL_FFI_LIBFFI_H
#define SCAL_FFI_LIBFFI_H

#include "scal/status.h"

#include <ffi.h>

typedef void libffi_caller(ffi_cif *cif, void (*function)(void), void *result, void **arguments);
typedef void libffi_handler(ffi_cif *cif, void *result, void **arguments, void *context);

struct libffi {
    ffi_status (*prep_cif)(ffi_cif *cif, ffi_abi abi, unsigned count, ffi_type *result,
                           ffi_type **arguments);
    libffi_caller *call;
    void *(*closure_alloc)(size_t size, void **code);
    void (*closure_free)(void *closure);
    ffi_status (*prep_closure_loc)(ffi_closure *closure, ffi_cif *cif, libffi_handler *handler,
                                   void *context, void *code);
};

/* The functions are good until the process ends. */
scal_status libffi_load(struct libffi *libffi);

/* POSIX and Windows let a function's address lie in a void pointer; ISO C has no direct cast. */
#define AS_FUNCTION(type, address) ((type)(uintptr_t)(address))
#define AS_ADDRESS(function) ((void *)(uintptr_t)(function))

#endif
