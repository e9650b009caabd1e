/* The userdata through which a script sees resources and allocators. */
#ifndef SCAL_RUNTIME_RESOURCE_H
#define SCAL_RUNTIME_RESOURCE_H

#include "runtime/cleanup.h"

/* Lets this state's scripts reset and close `resource`. The mark is the address of the state's
 * heap, which lives as long as those resources do. The runtime's own address could go to a later
 * state. */
static inline void resource_own(const struct runtime *runtime, scal_resource *resource) {
    scal_resource_set_owner(resource, runtime->heap);
}

static inline bool resource_is_owned(const struct runtime *runtime, const scal_resource *resource) {
    return scal_resource_owner(resource) == runtime->heap;
}

/* Pushes an empty userdata, and returns the place for the reference that it is to own. */
scal_resource **resource_prepare(lua_State *L, struct runtime *runtime);
scal_allocator **allocator_prepare(lua_State *L, struct runtime *runtime);

/* Makes the prepared resource at `index`, now filled, the script's own: it may reset and close it.
 */
void resource_complete(lua_State *L, struct runtime *runtime, int index);

/* Pushes the one userdata of a borrowed resource. */
void resource_push(lua_State *L, struct runtime *runtime, scal_resource *resource);

/* Pushes a new userdata for a borrowed allocator. */
void allocator_push(lua_State *L, struct runtime *runtime, scal_allocator *allocator);

#endif
