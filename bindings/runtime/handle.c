#include "runtime/handle.h"

#include "runtime/error.h"
#include "runtime/protect.h"

const scal_container ended_container;

/* A container that is held while its handle is made. */
struct wrapping {
    struct runtime *runtime;
    scal_container held;
};

static void release_hold(struct cleanup *cleanup) {
    scal_unfollow(&cleanup->follower);
    scal_release(&cleanup->container);
}

static void release_lease(struct cleanup *cleanup) {
    if (cleanup->resource != NULL) {
        scal_lease_end(cleanup->resource);
    }
}

static struct handle *push_blank(lua_State *L, struct runtime *runtime, enum userdata_type type) {
    struct handle *handle =
        userdata_push(L, runtime, type, sizeof *handle, type == USERDATA_LEASED_HANDLE);
    handle->kept_by = &handle->finalizable;
    handle->runtime = runtime;
    handle->mark = &ended_container;
    return handle;
}

scal_container *handle_prepare(lua_State *L, struct runtime *runtime) {
    struct handle *handle = push_blank(L, runtime, USERDATA_HANDLE);
    return &finalizable_add_cleanup(L, runtime, &handle->finalizable, release_hold)->container;
}

static void complete(struct handle *handle) {
    struct cleanup *cleanup = handle->finalizable.cleanup;
    ASSERT(handle->kept_by == &handle->finalizable && cleanup->release == release_hold);
    handle->container = cleanup->container;
    scal_follow(handle->runtime->evacuator, &cleanup->follower);
}

void handle_complete(lua_State *L, int index) { complete(lua_touserdata(L, index)); }

void handle_pin(const struct handle *handle) {
    struct cleanup *cleanup = finalizable_cleanup(handle->runtime, &handle->finalizable);
    if (cleanup != NULL) {
        cleanup->pins += cleanup->pins != SIZE_MAX;
        scal_unfollow(&cleanup->follower);
    }
}

void handle_unpin(const struct handle *handle) {
    struct cleanup *cleanup = finalizable_cleanup(handle->runtime, &handle->finalizable);
    ASSERT(cleanup == NULL || cleanup->pins != 0);
    if (cleanup != NULL && --cleanup->pins == 0) {
        scal_follow(handle->runtime->evacuator, &cleanup->follower);
    }
}

FLATTEN int handle_finalize(lua_State *L) {
    struct handle *handle = handle_test_receiver(L);
    if (handle == NULL) {
        raise_type(L, 1, "__gc", "a userdata of its own");
    }
    finalizable_collect(handle->runtime, &handle->finalizable);
    return 0;
}

/* Pushes a handle that is covered by the lease on top of the stack. */
static void wrap_in_lease(lua_State *L, struct runtime *runtime, scal_container container) {
    ASSERT(userdata_type(L, runtime, -1) == USERDATA_LEASE);
    scal_lease_cover(&container);
    struct handle *handle = push_blank(L, runtime, USERDATA_LEASED_HANDLE);
    handle->kept_by = lua_touserdata(L, -2);
    handle->container = container;
    lua_pushvalue(L, -2);
    lua_setiuservalue(L, -2, 1);
}

/* Pushes the table of leases, and then a new lease, which it enters in that table. */
static void push_new_lease(lua_State *L, struct runtime *runtime, scal_resource *resource) {
    push_from_registry(L, runtime->leases);
    finalizable_push(L, runtime, USERDATA_LEASE, release_lease)->resource = resource;
    scal_lease_begin(resource);
    lua_pushvalue(L, -1);
    lua_rawsetp(L, -3, resource);
}

static int wrap_held(lua_State *L) {
    struct wrapping *wrapping = lua_touserdata(L, 1);
    scal_resource *resource = scal_lease_resource(&wrapping->held);
    if (resource != NULL) {
        push_new_lease(L, wrapping->runtime, resource);
        wrap_in_lease(L, wrapping->runtime, wrapping->held);
        return 1;
    }
    *handle_prepare(L, wrapping->runtime) = wrapping->held;
    wrapping->held = ended_container;
    handle_complete(L, -1);
    return 1;
}

static NOINLINE void push_held(lua_State *L, struct runtime *runtime,
                               const scal_container *container) {
    struct wrapping wrapping = {.runtime = runtime};
    raise_unless_ok(L, scal_hold(container, &wrapping.held));
    bool is_wrapped = call_protected(L, wrap_held, &wrapping, 0, 1);
    scal_release(&wrapping.held);
    if (!is_wrapped) {
        raise_again(L);
    }
}

/* Making a userdata can run finalizers, which may free a borrowed container, or raise an error,
 * which would leak a hold on it. push_held() avoids both with a protected call. A spare handle that
 * was made in advance avoids them for nothing, which takes a fifth off reading an element of a
 * pool.
 *
 * This replaces the table of leases, on top of the stack, by the handle. */
static FLATTEN void push_spare(lua_State *L, struct runtime *runtime,
                               const scal_container *container) {
    enum { SPARE = 1 };
    lua_rawgeti(L, -1, SPARE);
    struct handle *spare = lua_touserdata(L, -1);
    struct cleanup *cleanup =
        spare != NULL ? finalizable_cleanup(runtime, &spare->finalizable) : NULL;
    /* It may be in use already, if there was no memory for the next one. */
    if (LIKELY(cleanup != NULL && spare->container.private_resource == NULL)) {
        raise_unless_ok(L, scal_hold(container, &cleanup->container));
        complete(spare);
    } else {
        lua_pop(L, 1);
        push_held(L, runtime, container);
    }
    (void)handle_prepare(L, runtime);
    lua_rawseti(L, -3, SPARE);
    lua_replace(L, -2);
}

void handle_push(lua_State *L, struct runtime *runtime, const scal_container *container) {
    scal_resource *resource = scal_lease_resource(container);
    push_from_registry(L, runtime->leases);
    if (resource == NULL) {
        push_spare(L, runtime, container);
    } else if (lua_rawgetp(L, -1, resource) != LUA_TNIL) {
        wrap_in_lease(L, runtime, *container);
        lua_copy(L, -1, -3);
        lua_pop(L, 2);
    } else {
        lua_pop(L, 2);
        push_held(L, runtime, container);
    }
}

scal_status handle_close(struct handle *handle) {
    struct cleanup *cleanup = finalizable_cleanup(handle->runtime, &handle->finalizable);
    if (scal_is_lent(handle_container(handle))) {
        return scal_fail(SCAL_BAD_ARGUMENT, "this %s is lent by the host, and cannot be closed",
                         scal_kind_name(scal_last_kind(handle_container(handle))));
    }
    if (cleanup != NULL) {
        /* The empty cleanup stays, so that the handle can still say what it was. */
        handle_pin(handle);
        scal_status status = scal_close(&cleanup->container);
        handle_unpin(handle);
        return status;
    }
    scal_container held;
    TRY(scal_hold(handle_container(handle), &held));
    scal_status status = scal_close(&held);
    scal_release(&held);
    return status;
}
