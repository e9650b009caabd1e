#include "embedding/crossing.h"

#include "api/metatables.h"
#include "runtime/call.h"
#include "runtime/error.h"
#include "runtime/handle.h"
#include "scal/lua.h"

/* The most slots that the functions here use outside a call of their own. */
enum { STACK_NEEDED = 3 };

struct crossing {
    crossing_pusher push;
    void *subject;
};

static scal_status make_room(lua_State *L) {
    return lua_checkstack(L, STACK_NEEDED) ? SCAL_OK
                                           : scal_fail(SCAL_NO_MEMORY, "Lua's stack cannot grow");
}

/* Sets `*runtime` to NULL for a state that has not used scal yet. */
static scal_status find_runtime(lua_State *L, struct runtime **runtime) {
    TRY(make_room(L));
    *runtime = runtime_find(L);
    lua_pop(L, 1);
    return *runtime == NULL || (*runtime)->is_open
               ? SCAL_OK
               : scal_fail(SCAL_RELEASED, "the Lua state is closing, and its heap has ended");
}

static int cross(lua_State *L) {
    const struct crossing *crossing = lua_touserdata(L, 1);
    crossing->push(L, runtime_require(L), crossing->subject);
    return 1;
}

/* A coroutine that has yielded can take the values to resume it with, but cannot call. */
static lua_State *thread_for_calls(lua_State *L) {
    if (lua_status(L) == LUA_OK) {
        return L;
    }
    push_from_registry(L, LUA_RIDX_MAINTHREAD);
    lua_State *main_thread = lua_tothread(L, -1);
    lua_pop(L, 1);
    return main_thread;
}

scal_status crossing_push(lua_State *L, crossing_pusher push, void *subject) {
    struct runtime *runtime = NULL;
    TRY(find_runtime(L, &runtime));
    lua_State *caller = thread_for_calls(L);
    if (lua_status(caller) != LUA_OK) {
        return scal_fail(SCAL_BAD_ARGUMENT, "the main thread of this Lua state cannot make calls");
    }
    TRY(make_room(caller));
    if (!call_protected(caller, cross, &(struct crossing){push, subject}, 0, 1)) {
        bool has_message = lua_type(caller, -1) == LUA_TSTRING;
        scal_status status = scal_fail(SCAL_NO_MEMORY, "Lua has no room for a value (%s)",
                                       has_message ? lua_tostring(caller, -1) : "no message");
        lua_pop(caller, 1);
        return status;
    }
    lua_xmove(caller, L, 1);
    return SCAL_OK;
}

scal_status crossing_read(lua_State *L, int index, enum userdata_type type, const char *wanted,
                          struct runtime **runtime, void **userdata) {
    TRY(find_runtime(L, runtime));
    enum userdata_type found = *runtime != NULL && lua_type(L, index) == LUA_TUSERDATA
                                   ? userdata_type(L, *runtime, index)
                                   : USERDATA_FOREIGN;
    *userdata = lua_touserdata(L, index);
    return (is_handle_type(found) ? USERDATA_HANDLE : found) == type
               ? SCAL_OK
               : scal_fail(SCAL_BAD_ARGUMENT, "the host needs %s, got %s", wanted,
                           luaL_typename(L, index));
}

void scal_lua_check(lua_State *L, scal_status status) {
    if (status == SCAL_OK) {
        return;
    }
    luaL_checkstack(L, STACK_NEEDED, NULL);
    struct runtime *runtime = runtime_find(L);
    if (runtime != NULL) {
        /* Only the host could try again, so this raises: a Lua callback's own error, if it kept
         * one. */
        call_recover(L, runtime, status, true);
    }
    raise_unless_ok(L, status);
}
