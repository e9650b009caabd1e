/* Lua values that containers hold by reference: functions, coroutines, userdata and scal.ref(t).
 * To the core each is an object whose hooks keep the value alive, in a slot of one Lua table:
 *
 *     slot:   1     2     3     4         free_reference_slot = 4
 *     value:  f     0     g     2         a vacant slot has the number of the next, or 0
 *
 * No slot ever goes back to nil, so the table stays an array that Lua never has to rehash, and
 * keeping or dropping a value is O(1). */
#ifndef SCAL_REFERENCE_H
#define SCAL_REFERENCE_H

#include "runtime/runtime.h"

/* Where a value is: on the stack of the function that is running, or else in the table, which lies
 * on the side thread's stack. */
struct reference {
    lua_State *thread; /* NULL for no value, and once the state has closed */
    int index;         /* on that thread's stack; or, if negative, minus the slot in the table */
};

static inline bool reference_is_kept(const struct reference *reference) {
    return reference->index < 0;
}

/* The core's copy of a reference, which is always in the table. */
struct kept_reference {
    struct reference reference;
    const void *identity;
    struct ring link;
};

/* The value at the absolute `index`, as an object that lies in `storage`. */
scal_value reference_value(lua_State *L, int index, bool is_ref, struct reference *storage);

/* The reference in `value`, or NULL if it is none. */
const struct reference *reference_in(const scal_value *value);

/* Pushes the value without allocating; or fails, when it belongs to another state. */
scal_status reference_push(lua_State *L, const struct runtime *runtime,
                           const struct reference *reference);

/* The copy and destroy hooks, for other types that contain references. */
scal_status reference_keep(struct kept_reference *kept, const struct reference *source);
void reference_drop(struct kept_reference *kept);

/* The runtime of a reference that has a thread. */
struct runtime *reference_runtime(const struct reference *reference);

/* Cuts loose the references in containers that will outlive the state. */
void references_detach_all(struct runtime *runtime);

#endif
