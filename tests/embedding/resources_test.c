/* Lending, giving, borrowing and taking resources and allocators. */
#include "support/states.h"

static const char is_lent[] = "only lent";

TEST(a_script_builds_in_a_lent_resource_until_the_host_resets_it) {
    scal_resource *frame = new_arena(world.heap);
    lua_State *L = new_state();
    lend_resource(L, "frame", frame);
    for (int round = 0; round < 3; round++) {
        scal_container *built = take(L, "inner = frame:pool(); v = frame:from{ { 1 } }; return v");
        assert_ptr_equal(resource_of(built), frame);
        assert_runs(L, "assert(rawequal(scal.resource_of(v[1]), frame))");
        assert_ok(scal_resource_reset(frame));
        assert_raises(L, "return v[1]", "scal: released");
        assert_raises(L, "inner:vector()", "scal: released");
    }
    assert_ok(scal_resource_close(frame));
    assert_raises(L, "frame:vector()", "scal: released");
    assert_runs(L, "frame:close()");
    lua_close(L);
}

TEST(a_script_cannot_end_or_sabotage_a_lent_resource) {
    scal_resource *tracker = new_tracker(world.heap);
    scal_container *vector = make_from(IN(new_pool(world.heap)), LIST(INT(1)));
    lua_State *L = new_state();
    lend_resource(L, "lent", tracker);
    lend(L, "vector", vector);
    assert_raises(L, "lent:reset()", is_lent);
    assert_raises(L, "lent:close()", is_lent);
    assert_raises(L, "local r <close> = lent", is_lent);
    assert_raises(L, "lent:fail_after(0)", is_lent);
    assert_raises(L, "scal.scoped(lent):outer():close()", is_lent);
    assert_raises(L, "scal.resource_of(vector):reset()", is_lent);
    assert_runs(L, "local own <close> = lent:arena(); own:vector{ 1 }; own:reset()");
    lua_close(L);
    assert_ok(scal_resource_check(tracker));
    assert_holds(vector, "[1]");
}

TEST(the_records_of_a_scripts_resources_are_within_its_budget) {
    scal_resource *budget = new_budget(300000);
    lua_State *L = new_state_on(budget);
    lend_resource(L, "lent", new_pool(world.heap));
    assert_raises(L, "t = {} for i = 1, 1000 do t[i] = lent:arena{ name = ('n'):rep(2000) } end",
                  "memory");
    assert_true(world.live_bytes < 320000);
    lua_close(L);
}

TEST(a_limited_heap_bounds_all_that_a_loan_lets_a_script_allocate) {
    scal_resource *shared = NULL;
    assert_ok(scal_heap_create_on(new_budget(50000), NULL, &shared));
    lua_State *L = new_state();
    lend(L, "board", make_from(IN(own_resource(shared)), LIST(INT(1))));
    assert_runs(L, "r, kept = scal.resource_of(board), {}");
    assert_raises(L, "for i = 1, 1e4 do kept[i] = scal.scoped(r, scal.heap, r, scal.heap) end",
                  "\"budget\" would pass its limit");
    assert_raises(L, "kept = nil; for i = 1, 1e5 do board:push(i) end", "would pass its limit");
    lua_close(L);
}

TEST(a_given_resource_is_the_scripts_to_close_or_drop) {
    scal_resource *tracker = new_tracker(world.heap);
    lua_State *L = new_state();
    const char *const endings[] = {"gift:reset(); gift:close()", "gift = nil; collectgarbage()"};
    for (size_t index = 0; index < LENGTH(endings); index++) {
        scal_resource *gift = NULL;
        assert_ok(scal_pool_create(tracker, NULL, &gift));
        assert_ok(scal_lua_give_resource(L, gift));
        lua_setglobal(L, "gift");
        assert_runs(L, "gift:vector{ 1 }");
        assert_int_not_equal(stats_of(tracker).used, 0);
        assert_runs(L, endings[index]);
        assert_int_equal(stats_of(tracker).used, 0);
    }
    lua_close(L);
}

TEST(a_resource_changes_hands_any_number_of_times) {
    lua_State *L = new_state();
    scal_resource *borrowed = NULL;
    scal_resource *taken = NULL;
    assert_runs(L, "made = scal.arena{ name = 'made' }; return made");
    assert_ok(scal_lua_borrow_resource(L, 1, &borrowed));
    assert_string_equal(stats_of(borrowed).name, "made");
    assert_runs(L, "made:reset()");

    assert_ok(scal_lua_take_resource(L, 1, &taken));
    assert_ptr_equal(taken, borrowed);
    assert_raises(L, "made:reset()", is_lent);
    assert_ok(scal_lua_give_resource(L, taken));
    assert_true(lua_rawequal(L, 1, 2));
    assert_runs(L, "made:reset()");
    assert_ok(scal_lua_lend_resource(L, borrowed));
    assert_raises(L, "made:reset()", is_lent);
    lua_close(L);
}

TEST(one_state_cannot_end_the_resource_of_another) {
    scal_resource *pool = new_pool(world.heap);
    lua_State *maker = new_state_on(pool);
    lua_State *other = new_state();
    scal_container *vector = take(maker, "arena = scal.arena(); return arena:vector{ 1 }");
    lend_resource(other, "arena", resource_of(vector));
    assert_raises(other, "arena:reset()", is_lent);
    assert_runs(maker, "arena:trim(); arena:arena():close()");
    lua_close(other);
    lua_close(maker);
    /* The pool hands the same addresses out again. */
    for (int round = 0; round < 8; round++) {
        lua_State *heir = new_state_on(pool);
        lend(heir, "vector", vector);
        assert_raises(heir, "scal.resource_of(vector):close()", is_lent);
        lua_close(heir);
    }
    assert_holds(vector, "[1]");
}

static scal_allocator *select_context(void *context, scal_allocator *source) {
    (void)source;
    return context;
}

TEST(a_lent_allocator_brings_the_hosts_hooks) {
    scal_resource *chain[] = {new_pool(world.heap), new_arena(world.heap)};
    scal_resource *copies = new_pool(world.heap);
    scal_policy policy = {.copy_construct = select_context, .context = IN(copies)};
    lua_State *L = new_state();
    assert_ok(scal_lua_lend_allocator(L, new_allocator(chain, 2, &policy)));
    lua_setglobal(L, "A");
    assert_ptr_equal(resource_of(take(L, "v = A:from{ { 1 } }; return v[1]")), chain[1]);
    assert_ptr_equal(resource_of(take(L, "return scal.copy(v)")), copies);
    assert_raises(L, "A:outer():close()", is_lent);
    lua_close(L);
}

TEST(anything_but_an_open_resource_is_refused) {
    lua_State *L = new_state();
    scal_resource *resource = NULL;
    assert_runs(L, "local closed <close> = scal.pool()\n"
                   "local kept = { scal.pool() }\n"
                   "setmetatable(kept, { __gc = function() collected = kept[1] end })\n"
                   "return scal.vector(), scal.scoped(scal.heap), closed");
    assert_runs(L, "collectgarbage(); return collected");
    assert_refused(scal_lua_take_resource(L, 1, &resource), SCAL_BAD_ARGUMENT, "needs a resource");
    assert_refused(scal_lua_take_resource(L, 2, &resource), SCAL_BAD_ARGUMENT, "needs a resource");
    assert_refused(scal_lua_take_resource(L, 3, &resource), SCAL_RELEASED, "has been closed");
    assert_refused(scal_lua_borrow_resource(L, 4, &resource), SCAL_RELEASED, "collected");
    assert_null(resource);
    resource = new_pool(world.heap);
    assert_ok(scal_resource_close(resource));
    assert_refused(scal_lua_lend_resource(L, resource), SCAL_RELEASED, "has been closed");
    assert_refused(scal_lua_give_resource(L, resource), SCAL_RELEASED, "has been closed");
    assert_int_equal(lua_gettop(L), 4);
    lua_close(L);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_script_builds_in_a_lent_resource_until_the_host_resets_it),
        CASE(a_script_cannot_end_or_sabotage_a_lent_resource),
        CASE(the_records_of_a_scripts_resources_are_within_its_budget),
        CASE(a_limited_heap_bounds_all_that_a_loan_lets_a_script_allocate),
        CASE(a_given_resource_is_the_scripts_to_close_or_drop),
        CASE(a_resource_changes_hands_any_number_of_times),
        CASE(one_state_cannot_end_the_resource_of_another),
        CASE(a_lent_allocator_brings_the_hosts_hooks),
        CASE(anything_but_an_open_resource_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
