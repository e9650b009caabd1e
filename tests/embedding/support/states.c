#include "states.h"

#include "seeded_state.h"

void check_script(lua_State *L, const char *script, const char *fragment, const char *file,
                  int line) {
    bool has_failed = luaL_loadbuffer(L, script, strlen(script), "=script") != LUA_OK ||
                      lua_pcall(L, 0, LUA_MULTRET, 0) != LUA_OK;
    const char *message = has_failed ? lua_tostring(L, -1) : "no error";
    if (has_failed != (fragment != NULL) || (has_failed && strstr(message, fragment) == NULL)) {
        print_error("%s:%d: expected \"%s\", got \"%s\"\n", file, line,
                    fragment != NULL ? fragment : "no error", message);
        _fail(file, line);
    }
    lua_pop(L, has_failed);
}

int open_libraries(lua_State *L) {
    luaL_openlibs(L);
    luaL_requiref(L, "scal", luaopen_scal, 1);
    return 0;
}

lua_State *new_state_on(scal_resource *resource) {
    lua_State *L = seeded_state(scal_lua_alloc, resource);
    assert_non_null(L);
    lua_pushcfunction(L, open_libraries);
    assert_int_equal(lua_pcall(L, 0, 0, 0), LUA_OK);
    return L;
}

lua_State *new_state(void) { return new_state_on(new_tracker(world.heap)); }

scal_resource *new_budget(size_t limit) {
    scal_resource *pool = NULL;
    scal_resource_options options = {.name = "budget", .limit = limit};
    assert_ok(scal_pool_create(world.heap, &options, &pool));
    return own_resource(pool);
}

void lend(lua_State *L, const char *name, const scal_container *container) {
    assert_ok(scal_lua_lend(L, container));
    lua_setglobal(L, name);
}

void lend_resource(lua_State *L, const char *name, scal_resource *resource) {
    assert_ok(scal_lua_lend_resource(L, resource));
    lua_setglobal(L, name);
}

scal_container *take(lua_State *L, const char *script) {
    scal_container *held = new_handle();
    assert_runs(L, script);
    assert_ok(scal_lua_take(L, -1, held));
    lua_pop(L, 1);
    return held;
}
