/* Lending, giving, borrowing and taking containers. */
#include "scal/binding.h"
#include "support/states.h"

static const char is_lent[] = "scal: bad argument: this vector is lent by the host";

TEST(host_and_script_share_one_container) {
    scal_resource *tracker = new_tracker(world.heap);
    scal_container *rows = make_from(IN(tracker), LIST(LIST(TEXT(LONG_TEXT))));
    uint64_t allocations = stats_of(tracker).allocations;
    lua_State *L = new_state();
    lend(L, "rows", rows);
    assert_true(scal_same(take(L, "return rows"), rows));
    assert_int_equal(stats_of(tracker).allocations, allocations);
    assert_runs(L, "rows[1][1] = 1; rows:push{ x = 2 }");
    assert_ok(scal_push(rows, INT(3)));
    assert_runs(L, "assert(rows[3] == 3)");
    lua_close(L);
    assert_holds(rows, "[[1] {x=2} 3]");
}

TEST(what_the_host_ends_is_released) {
    scal_resource *arena = new_arena(world.heap);
    scal_resource *pool = new_pool(world.heap);
    scal_container *closed = make_from(HEAP, LIST(INT(1)));
    lua_State *L = new_state();
    lend(L, "closed", closed);
    lend(L, "in_arena", make_from(IN(arena), LIST(LIST(INT(1)))));
    lend(L, "in_pool", make_from(IN(pool), LIST(INT(1))));
    assert_runs(L, "element = in_arena[1]");
    assert_ok(scal_close(closed));
    assert_ok(scal_resource_reset(arena));
    assert_ok(scal_resource_close(pool));
    assert_raises(L, "return #closed", "script:1: scal: released: this vector has been closed");
    assert_raises(L, "return in_arena[1]", "released: this vector was in an arena");
    assert_raises(L, "element:push(2)", "released: this vector was in an arena");
    assert_raises(L, "in_pool[1] = 2", "released: this vector was in a pool");
    assert_runs(L, "closed:close(); in_arena:close()");
    lua_close(L);
}

TEST(a_loan_outlives_the_hosts_handle) {
    scal_resource *tracker = new_tracker(world.heap);
    scal_container *parent = make_from(IN(tracker), LIST(LIST(INT(1))));
    scal_container element = value_of(parent, INT(1)).as.container;
    lua_State *L = new_state();
    lend(L, "element", &element);
    scal_release(parent);
    assert_runs(L, "assert(element[1] == 1); element = nil; collectgarbage()");
    assert_int_equal(stats_of(tracker).used, 0);
    lua_close(L);
}

TEST(no_handle_lets_a_script_close_a_loan) {
    scal_resource *resources[] = {world.heap, new_arena(world.heap)};
    for (size_t index = 0; index < LENGTH(resources); index++) {
        scal_container *parent = make_from(IN(resources[index]), LIST(LIST(INT(2))));
        scal_container *root = make_from(IN(resources[index]), LIST(INT(1)));
        scal_container *element = hold(parent, INT(1));
        lua_State *L = new_state();
        lend(L, "root", root);
        lend(L, "parent", parent);
        lend(L, "element", element);
        assert_raises(L, "scal.close(root)", is_lent);
        assert_raises(L, "local v <close> = root", is_lent);
        assert_raises(L, "parent:pop():close()", is_lent);
        assert_runs(L, "local function spy(key) second = key; return 1 end\n"
                       "scal.unordered_set({ 1 }, { hash = spy }):has(root)\n"
                       "assert(second == root and not rawequal(second, root))\n"
                       "root = nil; collectgarbage()");
        assert_raises(L, "second:close()", is_lent);
        assert_runs(L, "scal.copy(second):close()");
        lua_close(L);
        assert_holds(root, "[1]");
        assert_holds(element, "[2]");
    }
}

TEST(an_image_can_be_lent_and_given) {
    const char script[] = "return image.load(image.dump(scal.from{ { 1 } }))";
    lua_State *maker = new_state();
    lua_State *L = new_state();
    luaL_requiref(maker, "image", luaopen_scal_image, 1);
    scal_container *image = take(maker, script);
    lend(L, "constants", image);
    assert_raises(L, "constants[1][1] = 2", "scal: read-only");
    assert_raises(L, "constants:close()", is_lent);
    assert_raises(L, "scal.resource_of(constants):close()", "only lent");
    assert_ok(scal_lua_give(L, image));
    assert_runs(L, "constants:close()");
    assert_raises(L, "return constants[1]", "scal: released");
    lua_close(maker);
    lua_close(L);
}

TEST(a_gift_is_the_scripts_to_close_or_drop) {
    scal_resource *tracker = new_tracker(world.heap);
    lua_State *L = new_state();
    const char *const endings[] = {"gift:close()", "gift = nil; collectgarbage()"};
    for (size_t index = 0; index < LENGTH(endings); index++) {
        scal_container *gift = make_from(IN(tracker), LIST(TEXT(LONG_TEXT)));
        assert_ok(scal_lua_give(L, gift));
        lua_setglobal(L, "gift");
        assert_int_equal(scal_check(gift), SCAL_RELEASED);
        assert_runs(L, "assert(#gift == 1)");
        assert_runs(L, endings[index]);
        assert_int_equal(stats_of(tracker).used, 0);
    }
    lua_close(L);
}

TEST(what_is_taken_is_the_hosts_until_it_is_given_back) {
    lua_State *L = new_state();
    scal_container *taken = take(L, "made = scal.vector{ 1 }; return made");
    assert_raises(L, "made:close()", is_lent);
    assert_runs(L, "made:push(2)");
    assert_holds(taken, "[1 2]");
    assert_ok(scal_lua_give(L, taken));
    assert_runs(L, "made:close()");

    scal_container borrowed;
    assert_runs(L, "row = scal.arena():from{ { 3 } }:pop(); return row");
    assert_ok(scal_lua_borrow(L, -1, &borrowed));
    assert_holds(&borrowed, "[3]");
    assert_runs(L, "row:close()");
    lua_close(L);
}

TEST(a_copy_of_a_loan_is_within_the_scripts_budget) {
    scal_container *large = make(HEAP, SCAL_VECTOR, scal_nil());
    assert_ok(scal_resize(large, 100000, INT(1)));
    lua_State *L = new_state_on(new_budget(300000));
    lend(L, "large", large);
    assert_raises(L, "scal.copy(large)", "\"budget\" would pass its limit");
    assert_raises(L, "large:slice(2)", "\"budget\" would pass its limit");
    assert_raises(L, "scal.move(large)", "\"budget\" would pass its limit");
    assert_int_equal(size_of(large), 100000);
    lua_close(L);
}

TEST(lua_values_in_a_shared_container_stay_with_their_state) {
    scal_container *shared = make_from(HEAP, LIST(parcel(1)));
    lua_State *first = new_state();
    lua_State *second = new_state();
    lend(first, "shared", shared);
    lend(second, "shared", shared);
    assert_raises(first, "return shared[1]", "the host's element type");
    assert_runs(first, "shared[2] = print; shared[3] = scal.set({ 1 }, { compare = rawequal })");
    assert_raises(second, "return shared[2]", "belongs to another Lua state");
    lua_close(first);
    assert_raises(second, "return shared[2]", "scal: released");
    assert_refused(scal_add(hold(shared, INT(3)), INT(2), NULL), SCAL_RELEASED, "Lua state");
    assert_runs(second, "shared:clear()");
    lua_close(second);
}

TEST(anything_but_a_live_container_is_refused) {
    static const char *const wrong[][2] = {
        {"return nil", "got nil"},
        {"return {}", "got table"},
        {"return scal.null", "got userdata"},
        {"return io.stdout", "got userdata"},
        {"return scal.heap", "got userdata"},
        {"return scal.give(scal.vector())", "got userdata"},
    };
    lua_State *L = new_state();
    scal_container *handle = new_handle();
    for (size_t index = 0; index < LENGTH(wrong); index++) {
        assert_runs(L, wrong[index][0]);
        assert_refused(scal_lua_take(L, -1, handle), SCAL_BAD_ARGUMENT, wrong[index][1]);
        assert_int_equal(lua_gettop(L), 1);
        lua_settop(L, 0);
    }
    assert_refused(scal_lua_borrow(L, 1, handle), SCAL_BAD_ARGUMENT,
                   "needs a container, got no value");
    assert_refused(scal_lua_lend(L, handle), SCAL_RELEASED, "closed");
    assert_refused(scal_lua_give(L, handle), SCAL_RELEASED, "closed");
    assert_int_equal(lua_gettop(L), 0);
    assert_runs(L, "local a <close> = scal.arena(); return a:map()");
    assert_refused(scal_lua_take(L, 1, handle), SCAL_RELEASED, "this map was in an arena");
    lua_close(L);
}

TEST(a_state_need_not_have_opened_scal) {
    lua_State *L = luaL_newstate();
    lua_newuserdatauv(L, 8, 0);
    assert_refused(scal_lua_take(L, 1, new_handle()), SCAL_BAD_ARGUMENT, "got userdata");
    scal_container *vector = make_from(HEAP, LIST(INT(1)));
    lend(L, "v", vector);
    assert_runs(L, "v:push(#v + 1)");
    open_libraries(L);
    assert_runs(L, "scal.push(v, 3)");
    assert_holds(vector, "[1 2 3]");
    lua_close(L);
}

TEST(a_coroutine_can_be_resumed_with_a_loan) {
    lua_State *L = new_state();
    lua_State *thread = lua_newthread(L);
    scal_container *vector = make_from(HEAP, LIST(INT(1)));
    int results = 0;
    assert_int_equal(luaL_loadstring(thread, "coroutine.yield():push(2)"), LUA_OK);
    assert_int_equal(lua_resume(thread, L, 0, &results), LUA_YIELD);
    assert_ok(scal_lua_lend(thread, vector));
    assert_int_equal(lua_gettop(L), 1);
    assert_int_equal(lua_resume(thread, L, 1, &results), LUA_OK);
    assert_holds(vector, "[1 2]");

    assert_int_equal(luaL_loadstring(L, "coroutine.yield()"), LUA_OK);
    assert_int_equal(lua_resume(L, NULL, 0, &results), LUA_YIELD);
    assert_refused(scal_lua_lend(L, vector), SCAL_BAD_ARGUMENT, "cannot make calls");
    assert_int_equal(lua_resume(L, NULL, 0, &results), LUA_OK);
    lua_close(L);
}

static int add_one(lua_State *L) {
    scal_container set;
    scal_lua_check(L, scal_lua_borrow(L, 1, &set));
    scal_lua_check(L, scal_add(&set, INT(1), NULL));
    return 0;
}

TEST(a_hosts_function_raises_as_scals_own_do) {
    lua_State *L = new_state();
    lua_register(L, "add_one", add_one);
    assert_runs(L, "local s = scal.set(); add_one(s); assert(s:has(1))");
    assert_raises(L, "\nadd_one(5)",
                  "script:2: scal: bad argument: the host needs a container, got number");
    assert_runs(L, "bad = scal.set({ 0 }, { compare = function() error('no order') end })");
    assert_raises(L, "add_one(bad)", "no order");
    assert_raises(L, "scal.sort(scal.vector{ 1, 2 }, { compare = function() add_one(bad) end })",
                  "no order");
    lua_close(L);

    L = luaL_newstate();
    lua_register(L, "add_one", add_one);
    assert_raises(L, "add_one()", "script:1: scal: bad argument");
    lua_close(L);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(host_and_script_share_one_container),
        CASE(what_the_host_ends_is_released),
        CASE(a_loan_outlives_the_hosts_handle),
        CASE(no_handle_lets_a_script_close_a_loan),
        CASE(an_image_can_be_lent_and_given),
        CASE(a_gift_is_the_scripts_to_close_or_drop),
        CASE(what_is_taken_is_the_hosts_until_it_is_given_back),
        CASE(a_copy_of_a_loan_is_within_the_scripts_budget),
        CASE(lua_values_in_a_shared_container_stay_with_their_state),
        CASE(anything_but_a_live_container_is_refused),
        CASE(a_state_need_not_have_opened_scal),
        CASE(a_coroutine_can_be_resumed_with_a_loan),
        CASE(a_hosts_function_raises_as_scals_own_do),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
