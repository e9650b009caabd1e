/* The table that `require "scal.json"` returns. */
#include "scal/lua.h"

#include "api/metatables.h"
#include "runtime/callback.h"
#include "json/functions.h"

/* A reader or a writer may use this module in its turn. Each such call has its buffers on the C
 * stack, and Lua's own limit would let them add up to more than a small thread has. */
enum { MOST_NESTED_CALLBACKS = 16 };

/* Its address is the key, in the registry, of the count of those that are running. */
static const char nesting_key;

scal_status json_call_back(lua_State *L, struct runtime *runtime, lua_CFunction function,
                           void *data, int results) {
    lua_rawgetp(L, LUA_REGISTRYINDEX, &nesting_key);
    unsigned *nesting = lua_touserdata(L, -1);
    lua_pop(L, 1);
    if (*nesting == MOST_NESTED_CALLBACKS) {
        lua_pop(L, 1);
        return scal_fail(SCAL_TOO_DEEP, "sources and 'write' functions nest at most %d levels",
                         MOST_NESTED_CALLBACKS);
    }
    ++*nesting;
    const bool has_returned = call_protected(L, function, data, 1, results);
    --*nesting;
    return has_returned ? SCAL_OK : callback_fail(L, runtime);
}

void json_refuse_surplus(const struct call *call, int last) {
    for (int index = lua_gettop(call->L); index > last; index--) {
        if (!lua_isnil(call->L, index)) {
            raise_error(call->L, SCAL_BAD_ARGUMENT, "%s takes at most %d arguments here, got %d",
                        call->name, last, index);
        }
    }
}

int luaopen_scal_json(lua_State *L) {
    static const luaL_Reg functions[] = {
        {"decode", json_decode}, {"lines", json_lines}, {"encode", json_encode}, {NULL, NULL}};
    (void)runtime_require(L);
    if (lua_rawgetp(L, LUA_REGISTRYINDEX, &nesting_key) == LUA_TNIL) {
        *(unsigned *)lua_newuserdatauv(L, sizeof(unsigned), 0) = 0;
        lua_rawsetp(L, LUA_REGISTRYINDEX, &nesting_key);
    }
    lua_newtable(L);
    runtime_set_functions(L, functions);
    lua_pushlightuserdata(L, NULL);
    lua_setfield(L, -2, "null");
    return 1;
}
