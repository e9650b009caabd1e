#include "runtime/runtime.h"

#include "runtime/cleanup.h"
#include "runtime/error.h"
#include "runtime/reference.h"
#include "runtime/text.h"
#include "scal/lua.h"

/* Its address is the runtime's key in the registry. */
static const char registry_key;

/* Lua finalizes nothing that is made during lua_close, and skips a finalizer that it has no stack
 * for; so whatever is still claimed is let go here. */
static int runtime_close(lua_State *L) {
    struct runtime *runtime = runtime_of(L);
    if (lua_touserdata(L, 1) != runtime || !runtime->is_open) {
        return 0;
    }
    runtime->is_open = false;
    cleanups_run_all(runtime);
    references_detach_all(runtime);
    text_free(runtime);
    scal_resource_release(runtime->heap);
    scal_resource_release(runtime->metadata);
    return 0;
}

static int register_weak_table(lua_State *L) {
    lua_newtable(L);
    lua_createtable(L, 0, 1);
    lua_pushliteral(L, "v");
    lua_setfield(L, -2, "__mode");
    lua_setmetatable(L, -2);
    return luaL_ref(L, LUA_REGISTRYINDEX);
}

static lua_State *push_side_thread(lua_State *L) {
    lua_State *side_thread = lua_newthread(L);
    lua_sethook(side_thread, NULL, 0, 0);
    lua_newtable(L);
    lua_pushnil(L);
    lua_xmove(L, side_thread, SIDE_ERROR);
    /* A call that has to grow the stack may run finalizers. */
    if (!lua_checkstack(side_thread, 2 * LUA_MINSTACK)) {
        raise_error(L, SCAL_NO_MEMORY, "could not get a stack to start with");
    }
    return side_thread;
}

/* A host may keep the heap after the state has closed, so it holds on to the state's resource. */
static scal_status create_heap(lua_State *L, scal_resource **created) {
    void *context = NULL;
    lua_Alloc allocate = lua_getallocf(L, &context);
    return allocate == scal_lua_alloc ? scal_heap_create_on(context, NULL, created)
                                      : scal_heap_create(allocate, context, NULL, created);
}

struct runtime *runtime_create(lua_State *L) {
    /* A finalizer may be part of lua_close, which would never finalize the runtime. */
    if (lua_gc(L, LUA_GCCOUNT) < 0) {
        raise_error(L, SCAL_BAD_ARGUMENT, "scal cannot first be loaded inside a finalizer");
    }
    struct runtime *runtime = lua_newuserdatauv(L, sizeof *runtime, 1);
    *runtime = (struct runtime){.is_open = true};
    ring_init(&runtime->cleanups);
    ring_init(&runtime->references);
    lua_createtable(L, 0, 1);
    lua_pushvalue(L, -2);
    lua_pushcclosure(L, runtime_close, 1);
    lua_setfield(L, -2, "__gc");
    lua_setmetatable(L, -2);

    runtime->side_thread = push_side_thread(L);
    lua_setiuservalue(L, -2, 1);
    push_from_registry(L, LUA_RIDX_MAINTHREAD);
    runtime->main_thread = lua_tothread(L, -1);
    lua_pop(L, 1);
    runtime->resources = register_weak_table(L);
    runtime->leases = register_weak_table(L);

    raise_unless_ok(L, create_heap(L, &runtime->heap));
    raise_unless_ok(L, create_heap(L, &runtime->metadata));
    return runtime;
}

void runtime_publish(lua_State *L, int index) {
    lua_pushvalue(L, index);
    lua_rawsetp(L, LUA_REGISTRYINDEX, &registry_key);
}

struct runtime *runtime_find(lua_State *L) {
    lua_rawgetp(L, LUA_REGISTRYINDEX, &registry_key);
    return lua_touserdata(L, -1);
}

void runtime_check(lua_State *L, const struct runtime *runtime) {
    if (UNLIKELY(!runtime->is_open)) {
        raise_error(L, SCAL_RELEASED, "the Lua state is closing, and its heap has ended");
    }
}

void runtime_set_functions(lua_State *L, const luaL_Reg *functions) {
    runtime_find(L);
    luaL_setfuncs(L, functions, 1);
}
