#include "runtime/lifecycle.h"

#include "runtime/cleanup.h"
#include "runtime/collector.h"
#include "runtime/error.h"
#include "runtime/heap.h"
#include "runtime/reference.h"
#include "runtime/text.h"

/* Lua finalizes nothing that is made during lua_close, and skips a finalizer that it has no stack
 * for. So the cleanups that are still waiting run here. */
static int runtime_close(lua_State *L) {
    struct runtime *runtime = runtime_of(L);
    if (lua_touserdata(L, 1) != runtime || !runtime->is_open) {
        return 0;
    }
    runtime->is_open = false;
    cleanups_run_all(runtime);
    scal_evacuator_destroy(runtime->evacuator);
    references_detach_all(runtime);
    text_free(runtime);
    heaps_close(runtime);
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

struct runtime *runtime_create(lua_State *L) {
    /* A finalizer may be part of lua_close, which would never finalize the runtime. */
    if (is_inside_finalizer(L)) {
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

    raise_unless_ok(L, heaps_open(runtime));
    raise_unless_ok(L, scal_evacuator_create(runtime->heap, &runtime->evacuator));
    return runtime;
}

void runtime_start(lua_State *L, int index) {
    collector_watch_cycles(L);
    runtime_publish(L, index);
}
