/* What a script made with scal.ffi, in the hands of its host. */
#include "scal/lua.h"

#include "support/support.h"

#include <lauxlib.h>

/* Returns a state with the script's result on its stack. */
static lua_State *run(const char *script) {
    lua_State *L = luaL_newstate();
    luaL_requiref(L, "scal", luaopen_scal, 1);
    luaL_requiref(L, "ffi", luaopen_scal_ffi, 1);
    assert_false(luaL_dostring(L, "libc = ffi.load('libc.so.6')"));
    assert_false(luaL_dostring(L, script));
    return L;
}

TEST(a_native_compare_gets_just_the_key_until_the_state_closes) {
    lua_State *L = run("local compare = libc:func('strcmp', 'int', { 'string', 'string' })\n"
                       "return scal.map({ ab = 1, abc = 2, [''] = 3 }, { compare = compare })");
    scal_container map;
    assert_ok(scal_lua_take(L, -1, &map));
    const char unterminated[] = {'a', 'b', 'c'};
    assert_shows(value_of(&map, scal_bytes(unterminated, 2)), "1");
    assert_shows(value_of(&map, scal_bytes(unterminated, 3)), "2");
    assert_shows(value_of(&map, scal_bytes(NULL, 0)), "3");
    lua_close(L);
    assert_refused(scal_put(&map, TEXT("b"), INT(4)), SCAL_RELEASED, "has been closed");
    scal_release(&map);
}

TEST(a_resource_on_an_allocator_outlives_the_state) {
    lua_State *L = run("return ffi.resource{ allocate = libc:func('malloc', 'pointer', { 'size' }),"
                       "free = libc:func('free', 'void', { 'pointer' }) }");
    scal_resource *resource = NULL;
    assert_ok(scal_lua_take_resource(L, -1, &resource));
    lua_close(L);
    assert_holds(make_from(IN(own_resource(resource)), LIST(INT(1), INT(2))), "[1 2]");
    for (size_t alignment = 1; alignment <= 4096; alignment *= 2) {
        void *block = scal_allocate(resource, 10, alignment);
        assert_non_null(block);
        assert_int_equal((uintptr_t)block % alignment, 0);
        scal_deallocate(resource, block, 10, alignment);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_native_compare_gets_just_the_key_until_the_state_closes),
        CASE(a_resource_on_an_allocator_outlives_the_state),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
