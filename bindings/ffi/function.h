/* The userdata of a native function. It owns nothing, so it has no finalizer and never ends. */
#ifndef SCAL_FFI_FUNCTION_H
#define SCAL_FFI_FUNCTION_H

#include "ffi/signature.h"
#include "runtime/call.h"
#include "runtime/callback.h"

/* How a function says that two keys are equal. */
enum equality { EQUALITY_UNKNOWN, EQUALITY_BY_ZERO, EQUALITY_BY_NONZERO };

struct function {
    struct native_function native;
    enum equality equality;
    struct routine routine;
};

/* Gives the state the metatable of native functions. Harmless when it has one. */
void function_define(lua_State *L, struct runtime *runtime);

/* Pushes the function at `address`. Its result is the argument at `index`, and the list of its
 * parameters follows that. */
void function_push(const struct call *call, const char *name, void *address, int index);

#endif
