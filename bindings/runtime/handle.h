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

/* Keeps the container where it is, for a host that relies on that, until as many calls of
 * handle_unpin() have come or the handle is collected. */
void handle_pin(const struct handle *handle);
void handle_unpin(const struct handle *handle);

/* A loop over a container, which may be moved out of its pool meanwhile. Nobody hears of a loop
 * that is left early, so it must not pin the container. */
struct walk {
    const struct handle *handle;
    scal_iterator iterator;
    uint64_t drift; /* the follower's, when the iterator was last good */
    bool is_counted;
};

static inline scal_follower *walk_follower(const struct walk *walk) {
    struct cleanup *cleanup =
        finalizable_cleanup(walk->handle->runtime, &walk->handle->finalizable);
    return cleanup != NULL ? &cleanup->follower : NULL;
}

/* `iterator` must be good for the container as it is now. */
static inline struct walk walk_begin(const struct handle *handle, scal_iterator iterator) {
    struct walk walk = {.handle = handle, .iterator = iterator, .is_counted = true};
    scal_follower *follower = walk_follower(&walk);
    if (follower != NULL) {
        follower->walks += follower->walks != SIZE_MAX;
        walk.drift = follower->drift;
    }
    return walk;
}

/* The iterator for the next step. */
static inline scal_iterator *walk_iterator(struct walk *walk) {
    const scal_follower *follower = walk_follower(walk);
    if (follower != NULL && UNLIKELY(follower->drift != walk->drift)) {
        scal_catch_up(&walk->iterator, follower->drift - walk->drift);
        walk->drift = follower->drift;
    }
    return &walk->iterator;
}

static inline void walk_end(struct walk *walk) {
    scal_follower *follower = walk_follower(walk);
    if (walk->is_counted && follower != NULL) {
        follower->walks--;
    }
    walk->is_counted = false;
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
