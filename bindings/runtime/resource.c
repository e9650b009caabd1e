#include "runtime/resource.h"

#include "runtime/error.h"
#include "runtime/protect.h"

/* A reference that is kept while its userdata is made. */
struct wrapping {
    struct runtime *runtime;
    scal_allocator *allocator;
};

static void release_resource(struct cleanup *cleanup) { scal_resource_release(cleanup->resource); }

static void release_allocator(struct cleanup *cleanup) {
    scal_allocator_release(cleanup->allocator);
}

scal_resource **resource_prepare(lua_State *L, struct runtime *runtime) {
    return &finalizable_push(L, runtime, USERDATA_RESOURCE, release_resource)->resource;
}

scal_allocator **allocator_prepare(lua_State *L, struct runtime *runtime) {
    return &finalizable_push(L, runtime, USERDATA_ALLOCATOR, release_allocator)->allocator;
}

static scal_resource *remember(lua_State *L, const struct runtime *runtime, int index) {
    scal_resource *resource = ((struct finalizable *)lua_touserdata(L, index))->cleanup->resource;
    lua_pushvalue(L, index);
    push_from_registry(L, runtime->resources);
    lua_insert(L, -2);
    lua_rawsetp(L, -2, resource);
    lua_pop(L, 1);
    return resource;
}

void resource_complete(lua_State *L, struct runtime *runtime, int index) {
    resource_own(runtime, remember(L, runtime, index));
}

static int wrap_resource(lua_State *L) {
    const struct wrapping *wrapping = lua_touserdata(L, 1);
    scal_resource **place = resource_prepare(L, wrapping->runtime);
    *place = scal_resource_retain(scal_allocator_outer(wrapping->allocator));
    remember(L, wrapping->runtime, -1);
    return 1;
}

static int wrap_allocator(lua_State *L) {
    const struct wrapping *wrapping = lua_touserdata(L, 1);
    scal_allocator **place = allocator_prepare(L, wrapping->runtime);
    *place = scal_allocator_retain(wrapping->allocator);
    return 1;
}

static void push_wrapped(lua_State *L, struct runtime *runtime, lua_CFunction wrap,
                         scal_allocator *allocator) {
    struct wrapping wrapping = {runtime, scal_allocator_retain(allocator)};
    bool is_wrapped = call_protected(L, wrap, &wrapping, 0, 1);
    scal_allocator_release(allocator);
    if (!is_wrapped) {
        raise_again(L);
    }
}

void resource_push(lua_State *L, struct runtime *runtime, scal_resource *resource) {
    push_from_registry(L, runtime->resources);
    if (lua_rawgetp(L, -1, resource) == LUA_TNIL) {
        lua_pop(L, 1);
        push_wrapped(L, runtime, wrap_resource, scal_resource_allocator(resource));
    }
    lua_remove(L, -2);
}

void allocator_push(lua_State *L, struct runtime *runtime, scal_allocator *allocator) {
    push_wrapped(L, runtime, wrap_allocator, allocator);
}
