#include "runtime/call.h"

#include "runtime/callback.h"
#include "runtime/error.h"

void call_recover(lua_State *L, struct runtime *runtime, scal_status status, bool has_collected) {
    if (status == SCAL_CALLBACK_FAILED && callback_push_error(L, runtime)) {
        raise_again(L);
    }
    if (status != SCAL_NO_MEMORY || !scal_error_is_shortage() || has_collected) {
        raise_unless_ok(L, status);
    }
    collector_make_room(L, runtime);
}

bool call_protected(lua_State *L, lua_CFunction function, void *data, int arguments, int results) {
    lua_pushcfunction(L, function);
    lua_pushlightuserdata(L, data);
    if (arguments != 0) {
        lua_rotate(L, -arguments - 2, 2);
    }
    return lua_pcall(L, arguments + 1, results, 0) == LUA_OK;
}
