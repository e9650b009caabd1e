/* A handle is the userdata through which a script sees a container. It keeps that container from
 * being freed, in one of two ways:
 *
 *     handle --> its own cleanup, which holds the container
 *     leased handle --user value--> lease --> one cleanup, for all the elements of an arena
 *
 * The second needs no finalizer for each handle, and so is much cheaper. Either way the container
 * may still be closed or reset, which the core finds out when it is given the handle.
 *
 * The hold in a cleanup is a follower (scal/binding.h): when a pool drops the element, it is moved
 * out, and the hold is redirected. So a copy of handle_container() is good only until Lua next runs
 * or allocates, unless the handle is pinned. */
#ifndef SCAL_RUNTIME_HANDLE_H
#define SCAL_RUNTIME_HANDLE_H

#include "runtime/cleanup.h"

/* What a handle stands for once the cleanup that kept its container has run. */
extern const scal_container ended_container;

static inline const scal_container *handle_container(const struct handle *handle) {
    ASSERT(handle->mark == &ended_container);
    ASSERT(handle->kept_by == &handle->finalizable || handle->finalizable.cleanup == NULL);
    const struct cleanup *cleanup = finalizable_cleanup(handle->runtime, handle->kept_by);
    if (UNLIKELY(cleanup == NULL)) {
        return &ended_container;
    }
    return handle->kept_by == &handle->finalizable ? &cleanup->container : &handle->container;
}

/* Keeps the container where it is, for a loop or a host that relies on that, until as many calls of
 * handle_unpin() have come or the handle is collected. */
void handle_pin(const struct handle *handle);
void handle_unpin(const struct handle *handle);

/* A loop's iterator is good only while the container stays where it is. */
struct loop_pin {
    const struct handle *handle;
    bool is_pinned;
};

static inline struct loop_pin loop_pin_begin(const struct handle *handle) {
    handle_pin(handle);
    return (struct loop_pin){handle, true};
}

static inline void loop_pin_end(struct loop_pin *pin) {
    if (pin->is_pinned) {
        pin->is_pinned = false;
        handle_unpin(pin->handle);
    }
}

/* The __gc of a handle with a cleanup. */
int handle_finalize(lua_State *L);

/* The handle at `index`, or NULL. */
static inline struct handle *handle_test(lua_State *L, const struct runtime *runtime, int index) {
    return is_handle_type(userdata_type(L, runtime, index)) ? lua_touserdata(L, index) : NULL;
}

/* The handle inside the scal.give(...) at `index`, which keeps it alive. */
static inline const struct handle *given_handle(lua_State *L, int index) {
    lua_getiuservalue(L, index, 1);
    const struct handle *handle = lua_touserdata(L, -1);
    lua_pop(L, 1);
    return handle;
}

/* As handle_test() for the first argument of __index and its like, and cheaper. A userdata whose
 * bytes a script can choose could pass it, but only the debug library can bring one there. */
static ALWAYS_INLINE struct handle *handle_test_receiver(lua_State *L) {
    struct handle *handle = lua_touserdata(L, 1);
    bool fits = handle != NULL && lua_rawlen(L, 1) == sizeof *handle;
    return LIKELY(fits && handle->mark == &ended_container) ? handle : NULL;
}

/* Pushes a handle that stands for nothing yet, and returns the place where the core is to put a
 * held container. The handle is made first so that nothing can fail once there is a container to
 * lose. */
scal_container *handle_prepare(lua_State *L, struct runtime *runtime);

/* Brings the prepared handle at `index` to life, once that place is filled. */
void handle_complete(lua_State *L, int index);

/* Pushes a handle for a borrowed container. */
void handle_push(lua_State *L, struct runtime *runtime, const scal_container *container);

/* Does scal.close(). */
scal_status handle_close(struct handle *handle);

#endif
