/* Lua functions, and native ones, as a container's `compare`, `hash` and `equal`. */
#ifndef SCAL_CALLBACK_H
#define SCAL_CALLBACK_H

#include "runtime/reference.h"

enum callback_role { CALLBACK_COMPARE, CALLBACK_HASH, CALLBACK_EQUAL };

/* The start of a USERDATA_NATIVE: a function that the core can call without entering Lua. */
struct native_function {
    /* Fails unless the function's signature suits `role`. */
    scal_status (*check)(const struct native_function *, enum callback_role role);
    /* Calls it with one value for a hash, else with two. Sets `*result` to the hash, or to whether
     * the first is less, or equal. */
    scal_status (*call)(const struct native_function *, enum callback_role role,
                        const scal_value *const *values, uint64_t *result);
};

struct callback {
    struct kept_reference function; /* until the core copies it, only the reference is set */
    const struct native_function *native;
};

/* The state of a container's callbacks. */
struct callbacks {
    struct callback compare_or_hash;
    struct callback equal;
};

extern const scal_type callbacks_type;

/* Reads the function at the absolute `index`; returns false if it is neither Lua nor native. */
bool callback_read(lua_State *L, const struct runtime *runtime, int index, enum callback_role role,
                   struct callback *callback);

/* For the core. Their state is a struct callbacks. */
scal_status callback_less(void *state, const scal_value *left, const scal_value *right,
                          bool *result);
scal_status callback_hash(void *state, const scal_value *key, uint64_t *hash);
scal_status callback_equal(void *state, const scal_value *left, const scal_value *right,
                           bool *result);

/* Takes the error of a failed callback from the stack, and keeps it for call_retries() to raise. */
scal_status callback_fail(lua_State *L, struct runtime *runtime);

/* Pushes what the Lua callback that just failed raised; false if the failure was not Lua's. */
bool callback_push_error(lua_State *L, struct runtime *runtime);

#endif
