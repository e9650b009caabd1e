/* A C function's declared types, and calling it through libffi. Nothing here knows Lua. */
#ifndef SCAL_FFI_SIGNATURE_H
#define SCAL_FFI_SIGNATURE_H

#include "ffi/types.h"

enum {
    MAX_PARAMETERS = 32,
    NAME_SIZE = 64,
    DECLARATION_SIZE = NAME_SIZE + (MAX_PARAMETERS + 1) * sizeof "pointer, "
};

struct signature {
    enum c_type result;
    unsigned count;
    enum c_type parameters[MAX_PARAMETERS];
};

/* It points into itself, so a copy must be prepared again. */
struct routine {
    char name[NAME_SIZE]; /* for messages */
    void *address;
    struct signature signature;

    libffi_caller *call;
    ffi_cif interface;
    ffi_type *layouts[MAX_PARAMETERS];
};

/* Fills `interface`, and the `layouts` that it points to. */
scal_status signature_prepare(const struct signature *signature, const struct libffi *libffi,
                              ffi_type **layouts, ffi_cif *interface);

/* Makes a routine callable, once its name, address and signature are set. */
scal_status routine_prepare(struct routine *routine);

union cell routine_call(const struct routine *routine, union cell *arguments);

/* Returns "int strcmp(string, string)". */
const char *routine_declaration(const struct routine *routine, char text[DECLARATION_SIZE]);

/* Fails with "`option` needs `wanted`, got" and the declaration. */
scal_status routine_refuse(const struct routine *routine, const char *option, const char *wanted);

#endif
