/* A state on a resource, a lua_Alloc as a resource, and what opening the modules does. */
#include "support/states.h"

static const char workload[] =
    "local trees, v = {}, scal.vector()\n"
    "for i = 1, 500 do trees[i % 50 + 1] = { i, { ('x'):rep(i * 3) } }; v:push{ i } end\n"
    "for i = 1, 45 do trees[i] = nil end\n"
    "collectgarbage(); trees.key = coroutine.wrap(function() return #v end)()\n"
    "assert(trees.key == 500 and #trees[50][2][1] == 499 * 3)";

TEST(a_state_runs_on_every_type_of_resource) {
    scal_resource *pages = NULL;
    scal_resource *locked = NULL;
    assert_ok(scal_pages_create(world.heap, NULL, &pages));
    assert_ok(scal_locked_create(new_pool(world.heap), NULL, &locked));
    scal_resource *resources[] = {world.heap,
                                  new_pool(world.heap),
                                  new_arena(world.heap),
                                  new_tracker(world.heap),
                                  new_pool(own_resource(pages)),
                                  own_resource(locked)};
    for (size_t index = 0; index < LENGTH(resources); index++) {
        scal_stats before = stats_of(resources[index]);
        lua_State *L = new_state_on(resources[index]);
        assert_runs(L, workload);
        assert_true(stats_of(resources[index]).allocations > before.allocations + 2000);
        lua_close(L);
        bool frees = strcmp(before.type, "arena") != 0;
        assert_true(!frees || stats_of(resources[index]).used == before.used);
    }
}

TEST(the_figures_agree_with_luas_own_count) {
    scal_resource *pool = new_pool(world.heap);
    lua_State *L = scal_lua_new_state(pool);
    luaL_openlibs(L);
    assert_runs(L, "t = {} for i = 1, 3000 do t[i] = { tostring(i) } end");
    size_t counted = (size_t)lua_gc(L, LUA_GCCOUNT) * 1024 + (size_t)lua_gc(L, LUA_GCCOUNTB);
    assert_int_equal(stats_of(pool).used, counted);
    lua_close(L);
}

TEST(at_the_limit_the_script_fails_and_the_state_lives_on) {
    static const char *const runaways[][2] = {
        {"local t = {} while true do t[#t + 1] = {} end", "not enough memory"},
        {"local s = 'x' while true do s = s .. s end", "not enough memory"},
        {"local function f() return 1 + f() end f()", "not enough memory"},
        {"local v = scal.vector() while true do v:push(1) end",
         "script:1: scal: no memory: pool \"budget\" would pass its limit of 400000 bytes"},
        {"local v = scal.list() while true do v:push(1) end", "memory"},
        {"local a = scal.arena() while true do a:from{ 1, 2, 3 } end", "memory"},
        {"local t = {} while true do t[#t + 1] = scal.pool{ name = ('n'):rep(900) } end", "memory"},
    };
    scal_resource *budget = new_budget(400000);
    lua_State *L = new_state_on(budget);
    assert_runs(L, "kept = scal.from{ answer = 42 }");
    for (size_t index = 0; index < LENGTH(runaways); index++) {
        assert_raises(L, runaways[index][0], runaways[index][1]);
        assert_true(stats_of(budget).reserved <= 400000);
        /* One collection frees only every other call record that a recursion has left. */
        for (size_t before = SIZE_MAX; stats_of(budget).used < before; lua_gc(L, LUA_GCCOLLECT)) {
            before = stats_of(budget).used;
        }
        assert_runs(L, "assert(kept.answer == 42 and #('x'):rep(50000) == 50000)");
    }
    lua_close(L);
    assert_int_equal(stats_of(budget).used, 0);
}

TEST(garbage_does_not_count_against_the_limit) {
    lua_State *L = new_state_on(new_budget(400000));
    assert_runs(L, "for i = 1, 200 do local _ = ('x'):rep(50000) .. i end");
    assert_runs(L, "for i = 1, 200 do scal.vector():resize(8000) end");
    assert_runs(L, "for i = 1, 20000 do local _ = { scal.from{ i, ('x'):rep(100) } } end");
    lua_close(L);
}

TEST(no_state_starts_on_a_resource_that_cannot_serve) {
    assert_null(scal_lua_new_state(new_budget(3000)));
    assert_non_null(strstr(scal_error_message(), "limit of 3000 bytes"));
    scal_resource *closed = new_pool(world.heap);
    assert_ok(scal_resource_close(closed));
    assert_null(scal_lua_new_state(closed));
}

TEST(nobody_can_end_the_resource_under_a_state) {
    scal_resource *parent = new_arena(world.heap);
    scal_resource *pool = new_pool(parent);
    lua_State *L = new_state_on(pool);
    assert_refused(scal_resource_reset(pool), SCAL_MODIFIED, "a Lua state's");
    assert_ok(scal_lua_give_resource(L, scal_resource_retain(parent)));
    lua_setglobal(L, "parent");
    assert_raises(L, "parent:close()", "scal: modified");
    lua_close(L);
    assert_ok(scal_resource_reset(parent));
}

TEST(a_lua_alloc_is_a_resource) {
    scal_resource *tracker = new_tracker(world.heap);
    lua_State *L = new_state_on(tracker);
    void *context = NULL;
    lua_Alloc allocate = lua_getallocf(L, &context);
    scal_resource *heaps[2];
    assert_ok(scal_heap_create(allocate, context, NULL, &heaps[0]));
    assert_ok(scal_lua_heap(L, &heaps[1]));
    assert_int_equal(lua_gettop(L), 0);
    for (size_t index = 0; index < LENGTH(heaps); index++) {
        size_t before = stats_of(tracker).used;
        void *block = scal_allocate(heaps[index], 5000, 64);
        assert_true((uintptr_t)block % 64 == 0 && stats_of(tracker).used >= before + 5000);
        scal_deallocate(heaps[index], block, 5000, 64);
    }
    lend_resource(L, "heap", heaps[1]);
    assert_runs(L, "assert(rawequal(heap, scal.heap))");
    scal_resource_release(heaps[0]);
    lua_close(L);
}

/* A host's cap, around the allocator that the state had. */
struct cap {
    lua_Alloc allocate;
    void *context;
    ptrdiff_t room;
};

static void *capped(void *context, void *block, size_t old_size, size_t new_size) {
    struct cap *cap = context;
    ptrdiff_t growth = (ptrdiff_t)new_size - (ptrdiff_t)(block != NULL ? old_size : 0);
    if (growth > cap->room) {
        return NULL;
    }
    cap->room -= growth;
    return cap->allocate(cap->context, block, old_size, new_size);
}

TEST(a_cap_that_is_set_after_loading_covers_scal) {
    lua_State *L = luaL_newstate();
    open_libraries(L);
    assert_runs(L, "early = scal.vector{ 1 }");
    struct cap cap = {.room = 4 << 20};
    cap.allocate = lua_getallocf(L, &cap.context);
    lua_setallocf(L, capped, &cap);
    assert_raises(L, "early:resize(1e6)", "scal: no memory");
    assert_raises(L, "scal.arena():vector():resize(1e6)", "scal: no memory");

    /* What outlives the state goes back through the allocator that it came from. */
    assert_runs(L, "early:resize(1e5); return early");
    scal_container kept;
    assert_ok(scal_lua_take(L, -1, &kept));
    lua_close(L);
    ptrdiff_t room = cap.room;
    scal_release(&kept);
    assert_true(cap.room - room > 1000000);
}

TEST(each_module_opens_alone_with_no_file_and_no_global) {
    static const luaL_Reg modules[] = {
        {"scal", luaopen_scal}, {"scal.image", luaopen_scal_image}, {"scal.ffi", luaopen_scal_ffi}};
    for (size_t index = 0; index < LENGTH(modules); index++) {
        lua_State *L = luaL_newstate();
        luaL_requiref(L, modules[index].name, modules[index].func, 0);
        lua_pushnil(L);
        assert_true(lua_next(L, 1));
        lua_pushglobaltable(L);
        lua_pushnil(L);
        assert_false(lua_next(L, -2));
        lua_close(L);
    }
    lua_State *L = new_state();
    assert_runs(L, "package.path, package.cpath = '', ''; assert(require 'scal' == scal)");
    assert_raises(L, "require 'scal.ffi'", "not found");
    assert_raises(L, "require 'scal.image'", "not found");
    lua_close(L);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_state_runs_on_every_type_of_resource),
        CASE(the_figures_agree_with_luas_own_count),
        CASE(at_the_limit_the_script_fails_and_the_state_lives_on),
        CASE(garbage_does_not_count_against_the_limit),
        CASE(no_state_starts_on_a_resource_that_cannot_serve),
        CASE(nobody_can_end_the_resource_under_a_state),
        CASE(a_lua_alloc_is_a_resource),
        CASE(a_cap_that_is_set_after_loading_covers_scal),
        CASE(each_module_opens_alone_with_no_file_and_no_global),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
