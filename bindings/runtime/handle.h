/* The userdata through which a script sees a container. */
#ifndef SCAL_RUNTIME_HANDLE_H
#define SCAL_RUNTIME_HANDLE_H

#include "runtime/cleanup.h"

struct handle {
    struct finalizable finalizable; /* holds the container, unless a lease covers it */
    const struct finalizable
        *kept_by; /* `finalizable`, or the lease, which is then the user value */
    struct runtime *runtime;
    const void *mark; /* &ended_container */
    scal_container container;
};

/* What a handle stands for once its cleanup has gone. */
extern const scal_container ended_container;

static inline const scal_container *handle_container(const struct handle *handle) {
    return LIKELY(finalizable_cleanup(handle->runtime, handle->kept_by) != NULL)
               ? &handle->container
               : &ended_container;
}

static inline bool is_handle_type(enum userdata_type type) {
    return type == USERDATA_HANDLE || type == USERDATA_LEASED_HANDLE;
}

/* The handle at `index`, or NULL. */
static inline struct handle *handle_test(lua_State *L, const struct runtime *runtime, int index) {
    return is_handle_type(userdata_type(L, runtime, index)) ? lua_touserdata(L, index) : NULL;
}

/* The same for the first argument of __index and its like, and cheaper. A userdata whose bytes a
 * script can choose could pass it, but only the debug library can bring one there. */
static ALWAYS_INLINE struct handle *handle_test_receiver(lua_State *L) {
    struct handle *handle = lua_touserdata(L, 1);
    bool fits = handle != NULL && lua_rawlen(L, 1) == sizeof *handle;
    return LIKELY(fits && handle->mark == &ended_container) ? handle : NULL;
}

/* Pushes a handle that has ended, and returns the place for the held container that it is to own.
 * Made before the container, it cannot fail once there is something to lose. */
scal_container *handle_prepare(lua_State *L, struct runtime *runtime);

/* Brings the prepared handle at `index` to life, once that place is filled. */
void handle_complete(lua_State *L, int index);

/* Pushes a handle for a borrowed container. */
void handle_push(lua_State *L, struct runtime *runtime, const scal_container *container);

/* Does scal.close(). */
scal_status handle_close(struct handle *handle);

#endif
