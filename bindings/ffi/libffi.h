/* libffi, loaded on use. Each user finds its functions anew, so that nothing is shared. */
#ifndef SCAL_FFI_LIBFFI_H
#define SCAL_FFI_LIBFFI_H

#include "scal/status.h"

#include <ffi.h>

struct libffi {
    __typeof__(ffi_prep_cif) *prep_cif;
    __typeof__(ffi_call) *call;
    __typeof__(ffi_closure_alloc) *closure_alloc;
    __typeof__(ffi_closure_free) *closure_free;
    __typeof__(ffi_prep_closure_loc) *prep_closure_loc;
};

/* The functions are good until the process ends. */
scal_status libffi_load(struct libffi *libffi);

/* POSIX lets a function's address lie in a void pointer; ISO C has no cast for that. */
#define AS_FUNCTION(type, address) (__extension__(type)(address))
#define AS_ADDRESS(function) (__extension__(void *)(function))

#endif
