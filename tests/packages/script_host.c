/* Runs a Lua file on a pool, with scal built in and no module on disk. It is also compiled as C++.
 * Usage: script_host SCRIPT [ARGUMENT...] */
#include <scal/lua.h>

SCAL_BEGIN_DECLARATIONS
#include <lauxlib.h>
#include <lualib.h>
SCAL_END_DECLARATIONS

#include <stdio.h>

int main(int count, char **arguments) {
    scal_resource *heap = NULL;
    scal_resource *pool = NULL;
    if (count < 2 || scal_heap_create(NULL, NULL, NULL, &heap) != SCAL_OK ||
        scal_pool_create(heap, NULL, &pool) != SCAL_OK) {
        return 1;
    }
    lua_State *L = scal_lua_new_state(pool);
    luaL_openlibs(L);
    luaL_requiref(L, "scal", luaopen_scal, 1);
    /* scal must know its own lua_Alloc by address, however the program was linked. */
    if (scal_resource_reset(pool) != SCAL_MODIFIED) {
        return 1;
    }
    lua_newtable(L);
    for (int index = 1; index < count; index++) {
        lua_pushstring(L, arguments[index]);
        lua_rawseti(L, -2, index - 1);
    }
    lua_setglobal(L, "arg");
    bool has_failed = luaL_dostring(L, "package.path, package.cpath = '', ''; dofile(arg[0])");
    if (has_failed) {
        (void)fprintf(stderr, "%s\n", lua_tostring(L, -1));
    }
    lua_close(L);
    scal_resource_release(pool);
    scal_resource_release(heap);
    return has_failed;
}
