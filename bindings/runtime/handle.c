#include "runtime/handle.h"

#include "runtime/error.h"
#include "runtime/protect.h"

const scal_container ended_container;

/* A container that is held while its handle is made. */
struct wrapping {
    struct runtime *runtime;
    scal_container held;
};

static void release_hold(struct cleanup *cleanup) { scal_release(&cleanup->container); }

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

void handle_complete(lua_State *L, int index) {
    struct handle *handle = lua_touserdata(L, index);
    ASSERT(handle->kept_by == &handle->finalizable && handle->finalizable.cleanup != NULL);
    ASSERT(handle->finalizable.cleanup->release == release_hold);
    handle->container = handle->finalizable.cleanup->container;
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

void handle_push(lua_State *L, struct runtime *runtime, const scal_container *container) {
    scal_resource *resource = scal_lease_resource(container);
    if (resource != NULL) {
        push_from_registry(L, runtime->leases);
        if (lua_rawgetp(L, -1, resource) != LUA_TNIL) {
            wrap_in_lease(L, runtime, *container);
            lua_copy(L, -1, -3);
            lua_pop(L, 2);
            return;
        }
        lua_pop(L, 2);
    }
    push_held(L, runtime, container);
}

scal_status handle_close(struct handle *handle) {
    struct cleanup *cleanup = finalizable_cleanup(handle->runtime, &handle->finalizable);
    if (scal_is_lent(handle_container(handle))) {
        return scal_fail(SCAL_BAD_ARGUMENT, "this %s is lent by the host, and cannot be closed",
                         scal_kind_name(scal_last_kind(handle_container(handle))));
    }
    if (cleanup != NULL) {
        /* The empty cleanup stays, so that the handle can still say what it was. */
        scal_status status = scal_close(&cleanup->container);
        handle->container = cleanup->container;
        return status;
    }
    scal_container held;
    TRY(scal_hold(handle_container(handle), &held));
    scal_status status = scal_close(&held);
    scal_release(&held);
    return status;
}
