/* Resources and allocators between a host and its scripts. */
#include "scal/lua.h"

#include "embedding/crossing.h"
#include "runtime/resource.h"

/* Writes only to what was the script's: other threads may be lending a shared resource too. */
static void disown(const struct runtime *runtime, scal_resource *resource) {
    if (resource_is_owned(runtime, resource)) {
        scal_resource_set_owner(resource, NULL);
    }
}

static void push_loan(lua_State *L, struct runtime *runtime, void *resource) {
    resource_push(L, runtime, resource);
    disown(runtime, resource);
}

static void push_given(lua_State *L, struct runtime *runtime, void *resource) {
    resource_push(L, runtime, resource);
    resource_own(runtime, resource);
}

static scal_status push_resource(lua_State *L, crossing_pusher push, scal_resource *resource) {
    TRY(scal_resource_check(resource));
    /* A finalizer could drop the last reference to a borrowed resource. */
    scal_status status = crossing_push(L, push, scal_resource_retain(resource));
    scal_resource_release(resource);
    return status;
}

scal_status scal_lua_lend_resource(lua_State *L, scal_resource *resource) {
    return push_resource(L, push_loan, resource);
}

scal_status scal_lua_give_resource(lua_State *L, scal_resource *held) {
    TRY(push_resource(L, push_given, held));
    scal_resource_release(held);
    return SCAL_OK;
}

static scal_status read_resource(lua_State *L, int index, struct runtime **runtime,
                                 scal_resource **borrowed) {
    void *finalizable = NULL;
    TRY(crossing_read(L, index, USERDATA_RESOURCE, "a resource", runtime, &finalizable));
    const struct cleanup *cleanup = finalizable_cleanup(*runtime, finalizable);
    if (cleanup == NULL) {
        return scal_fail(SCAL_RELEASED, "this resource has been collected");
    }
    TRY(scal_resource_check(cleanup->resource));
    *borrowed = cleanup->resource;
    return SCAL_OK;
}

scal_status scal_lua_borrow_resource(lua_State *L, int index, scal_resource **borrowed) {
    struct runtime *runtime = NULL;
    return read_resource(L, index, &runtime, borrowed);
}

scal_status scal_lua_take_resource(lua_State *L, int index, scal_resource **held) {
    struct runtime *runtime = NULL;
    TRY(read_resource(L, index, &runtime, held));
    disown(runtime, scal_resource_retain(*held));
    return SCAL_OK;
}

static void push_allocator(lua_State *L, struct runtime *runtime, void *allocator) {
    allocator_push(L, runtime, allocator);
}

scal_status scal_lua_lend_allocator(lua_State *L, scal_allocator *allocator) {
    scal_status status = crossing_push(L, push_allocator, scal_allocator_retain(allocator));
    scal_allocator_release(allocator);
    return status;
}

static void find_heap(lua_State *L, struct runtime *runtime, void *borrowed) {
    *(scal_resource **)borrowed = runtime->heap;
    lua_pushnil(L);
}

scal_status scal_lua_heap(lua_State *L, scal_resource **borrowed) {
    TRY(crossing_push(L, find_heap, borrowed));
    lua_pop(L, 1);
    return SCAL_OK;
}
