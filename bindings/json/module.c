/* The table that `require "scal.json"` returns. */
#include "scal/lua.h"

#include "api/metatables.h"
#include "json/functions.h"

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
    lua_newtable(L);
    runtime_set_functions(L, functions);
    lua_pushlightuserdata(L, NULL);
    lua_setfield(L, -2, "null");
    return 1;
}
