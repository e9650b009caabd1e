#include "ffi/signature.h"

#include "support/support.h"

#include <stdio.h>

scal_status signature_prepare(const struct signature *signature, const struct libffi *libffi,
                              ffi_type **layouts, ffi_cif *interface) {
    for (unsigned index = 0; index < signature->count; index++) {
        layouts[index] = type_layout(signature->parameters[index]);
    }
    ffi_status status = libffi->prep_cif(interface, FFI_DEFAULT_ABI, signature->count,
                                         type_layout(signature->result), layouts);
    return status == FFI_OK ? SCAL_OK
                            : scal_fail(SCAL_BAD_ARGUMENT,
                                        "libffi refuses the signature (status %d)", (int)status);
}

scal_status routine_prepare(struct routine *routine) {
    struct libffi libffi;
    TRY(libffi_load(&libffi));
    routine->call = libffi.call;
    return signature_prepare(&routine->signature, &libffi, routine->layouts, &routine->interface);
}

union cell routine_call(const struct routine *routine, union cell *arguments) {
    void *places[MAX_PARAMETERS];
    for (unsigned index = 0; index < routine->signature.count; index++) {
        places[index] = &arguments[index];
    }
    union cell result = {.u64 = 0};
    routine->call((ffi_cif *)&routine->interface, AS_FUNCTION(void (*)(void), routine->address),
                  &result, places);
    return result;
}

static void append(char text[DECLARATION_SIZE], const char *separator, const char *word) {
    size_t length = strlen(text);
    (void)snprintf(text + length, DECLARATION_SIZE - length, "%s%s", separator, word);
}

const char *routine_declaration(const struct routine *routine, char text[DECLARATION_SIZE]) {
    const struct signature *signature = &routine->signature;
    (void)snprintf(text, DECLARATION_SIZE, "%s %s(", type_name(signature->result), routine->name);
    for (unsigned index = 0; index < signature->count; index++) {
        append(text, index == 0 ? "" : ", ", type_name(signature->parameters[index]));
    }
    append(text, "", ")");
    return text;
}

scal_status routine_refuse(const struct routine *routine, const char *option, const char *wanted) {
    char text[DECLARATION_SIZE];
    return scal_fail(SCAL_BAD_ARGUMENT, "'%s' needs %s, got %s", option, wanted,
                     routine_declaration(routine, text));
}
