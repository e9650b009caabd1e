/* scal.scope: an arena for the length of one call. */
#include "api/functions.h"
#include "runtime/argument.h"
#include "runtime/resource.h"

enum { ARENA = 1 };

static bool draws_on(const scal_resource *resource, const scal_resource *arena) {
    while (resource != NULL && resource != arena) {
        resource = scal_resource_upstream(resource);
    }
    return resource != NULL;
}

static bool ends_with(const scal_container *container, const scal_resource *arena) {
    scal_allocator *allocator = NULL;
    if (scal_allocator_of(container, &allocator) != SCAL_OK) {
        return false;
    }
    for (; !draws_on(scal_allocator_outer(allocator), arena);
         allocator = scal_allocator_inner(allocator)) {
        if (scal_allocator_inner(allocator) == allocator) {
            return false;
        }
    }
    return true;
}

static void replace_by_copy(struct call *call, const struct handle *handle, int index) {
    scal_container *created = handle_prepare(call->L, call->runtime);
    scal_allocator *heap = scal_resource_allocator(call->runtime->heap);
    do {
        call_enter(call);
    } while (call_retries(call, scal_copy(handle_container(handle), heap, created)));
    handle_complete(call->L, -1);
    lua_replace(call->L, index);
}

/* The handle at `index`, or the one inside a scal.give(...) there; else NULL. */
static const struct handle *returned_handle(const struct call *call, int index) {
    if (userdata_type(call->L, call->runtime, index) == USERDATA_GIVE) {
        return given_handle(call->L, index);
    }
    return handle_test(call->L, call->runtime, index);
}

/* Runs when the function has returned, after a yield too. The arena closes as this returns. */
static int finish(lua_State *L, int status, lua_KContext context) {
    (void)status;
    (void)context;
    struct call call = call_begin(L, "scope");
    int last = lua_gettop(L);
    luaL_checkstack(L, LUA_MINSTACK, NULL);
    for (int index = ARENA + 1; index <= last; index++) {
        const struct handle *handle = returned_handle(&call, index);
        if (handle != NULL &&
            ends_with(handle_container(handle), argument_resource(&call, ARENA))) {
            replace_by_copy(&call, handle, index);
        }
    }
    return call_end(&call, last - ARENA);
}

static bool is_callable(lua_State *L, int index) {
    if (luaL_getmetafield(L, index, "__call") == LUA_TNIL) {
        return lua_isfunction(L, index);
    }
    lua_pop(L, 1);
    return true;
}

int scope_run(lua_State *L) {
    struct call call = call_begin(L, "scope");
    if (!is_callable(L, 1)) {
        raise_type(L, 1, call.name, "a function");
    }
    int arguments = lua_gettop(L);
    scal_resource **created = resource_prepare(L, call.runtime);
    const scal_resource_options options = {.name = "scope"};
    do {
        call_enter(&call);
    } while (call_retries(&call, scal_arena_create(call.runtime->heap, &options, created)));
    resource_complete(L, call.runtime, -1);
    lua_pushvalue(L, -1);
    lua_insert(L, 2);
    lua_insert(L, ARENA);
    lua_toclose(L, ARENA);
    lua_callk(L, arguments, LUA_MULTRET, 0, finish);
    return finish(L, LUA_OK, 0);
}
