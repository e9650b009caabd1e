/* Runs where libffi cannot be loaded: had scal-lua been linked with it, this would not start. */
#include "scal/hooks.h"
#include "scal/lua.h"

#include "support/support.h"

#include <lauxlib.h>
#include <lualib.h>
#include <string.h>

TEST(only_scal_ffi_needs_it) {
    lua_State *L = luaL_newstate();
    luaL_openlibs(L);
    luaL_requiref(L, "scal", luaopen_scal, 1);
    luaL_requiref(L, "image", luaopen_scal_image, 1);
    assert_false(luaL_dostring(L, "local function less(a, b) return a > b end\n"
                                  "local set = scal.arena():set({ 1, 3, 2 }, { compare = less })\n"
                                  "return image.load(image.dump(scal.keys(set)))[1]"));
    assert_int_equal(lua_tointeger(L, -1), 3);
    lua_pushcfunction(L, luaopen_scal_ffi);
    assert_int_equal(lua_pcall(L, 0, 1, 0), LUA_ERRRUN);
    assert_non_null(strstr(lua_tostring(L, -1), "needs libffi, which cannot be loaded"));
    lua_close(L);
}

TEST(hooks_say_that_it_is_missing) {
    scal_hooks *hooks = NULL;
    assert_refused(scal_hooks_create(world.heap, &hooks), SCAL_BAD_ARGUMENT,
                   "needs libffi, which cannot be loaded");
    assert_null(hooks);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(only_scal_ffi_needs_it),
        CASE(hooks_say_that_it_is_missing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
