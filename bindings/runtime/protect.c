#include "runtime/protect.h"

bool call_protected(lua_State *L, lua_CFunction function, void *data, int arguments, int results) {
    lua_pushcfunction(L, function);
    lua_pushlightuserdata(L, data);
    if (arguments != 0) {
        lua_rotate(L, -arguments - 2, 2);
    }
    return lua_pcall(L, arguments + 1, results, 0) == LUA_OK;
}
