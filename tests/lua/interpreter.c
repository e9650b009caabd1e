/* Runs a Lua script as lua5.4 would, but with hash seeds that repeat, both Lua's and scal's. A
 * sanitizer needs this program too, since its runtime must be part of the executable. */
#include "support/entropy.h"
#include "support/seeded_state.h"

#include <lauxlib.h>
#include <lualib.h>

#include <stdio.h>
#include <stdlib.h>

/* Specs ask for absurd sizes, which must fail as they do without a sanitizer. */
// NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): ASan's own name
const char *__asan_default_options(void) { return "allocator_may_return_null=1"; }

static int add_traceback(lua_State *L) {
    luaL_traceback(L, L, luaL_tolstring(L, 1, NULL), 1);
    return 1;
}

static void *allocate(void *context, void *block, size_t old_size, size_t new_size) {
    (void)context, (void)old_size;
    if (new_size == 0) {
        free(block);
        return NULL;
    }
    return realloc(block, new_size);
}

static void seed_random_numbers(lua_State *L) {
    lua_getglobal(L, "math");
    lua_getfield(L, -1, "randomseed");
    lua_pushinteger(L, (lua_Integer)entropy_seed());
    lua_call(L, 1, 0);
    lua_pop(L, 1);
}

int main(int count, char **arguments) {
    lua_State *L = seeded_state(allocate, NULL);
    if (L == NULL || count < 2) {
        return EXIT_FAILURE;
    }
    luaL_openlibs(L);
    seed_random_numbers(L);
    lua_gc(L, LUA_GCGEN, 0, 0);
    lua_newtable(L);
    for (int index = 0; index < count; index++) {
        lua_pushstring(L, arguments[index]);
        lua_rawseti(L, -2, index - 1);
    }
    lua_setglobal(L, "arg");
    luaL_checkstack(L, count, NULL);
    lua_pushcfunction(L, add_traceback);
    int status = luaL_loadfile(L, arguments[1]);
    for (int index = 2; status == LUA_OK && index < count; index++) {
        lua_pushstring(L, arguments[index]);
    }
    if (status != LUA_OK || lua_pcall(L, count - 2, 0, 1) != LUA_OK) {
        (void)fprintf(stderr, "%s\n", lua_tostring(L, -1));
        status = LUA_ERRRUN;
    }
    lua_close(L);
    return status == LUA_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}
