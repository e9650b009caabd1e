/* Stands in for libffi on a system that forbids closures. REFUSE_STEP in the environment says which
 * of the steps to them fails, from 0. Built with INCOMPLETE, it lacks closures altogether. */
#include <ffi.h>

#include <stdbool.h>
#include <stdlib.h>

static bool refuses(void) {
    static long step;
    const char *chosen = getenv("REFUSE_STEP");
    bool is_chosen = chosen != NULL && step == strtol(chosen, NULL, 10);
    step = is_chosen ? 0 : step + 1;
    return is_chosen;
}

ffi_status ffi_prep_cif(ffi_cif *cif, ffi_abi abi, unsigned nargs, ffi_type *rtype,
                        ffi_type **atypes) {
    (void)cif, (void)abi, (void)nargs, (void)rtype, (void)atypes;
    return refuses() ? FFI_BAD_ABI : FFI_OK;
}

void ffi_call(ffi_cif *cif, void (*fn)(void), void *rvalue, void **avalue) {
    (void)cif, (void)fn, (void)rvalue, (void)avalue;
    abort();
}

#ifndef INCOMPLETE
void *ffi_closure_alloc(size_t size, void **code) {
    *code = refuses() ? NULL : malloc(size);
    return *code;
}

void ffi_closure_free(void *closure) { free(closure); }

ffi_status ffi_prep_closure_loc(ffi_closure *closure, ffi_cif *cif,
                                void (*fun)(ffi_cif *, void *, void **, void *), void *user_data,
                                void *codeloc) {
    (void)closure, (void)cif, (void)fun, (void)user_data, (void)codeloc;
    return refuses() ? FFI_BAD_ABI : FFI_OK;
}
#endif
