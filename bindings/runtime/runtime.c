#include "runtime/runtime.h"

/* Its address is the runtime's key in the registry. */
static const char registry_key;

void runtime_publish(lua_State *L, int index) {
    lua_pushvalue(L, index);
    lua_rawsetp(L, LUA_REGISTRYINDEX, &registry_key);
}

struct runtime *runtime_find(lua_State *L) {
    lua_rawgetp(L, LUA_REGISTRYINDEX, &registry_key);
    return lua_touserdata(L, -1);
}

void runtime_set_functions(lua_State *L, const luaL_Reg *functions) {
    runtime_find(L);
    luaL_setfuncs(L, functions, 1);
}
