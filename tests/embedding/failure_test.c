/* Lua's own allocator fails at the first request, then at the second, and so on. */
#include "support/states.h"

/* Fails inside the tracker as told, and returns whether all went well in spite of it. */
typedef bool (*trial)(scal_resource *tracker, size_t requests, size_t refusals);

static void recover(scal_resource *tracker) {
    assert_ok(scal_tracker_fail_after(tracker, SCAL_UNLIMITED, 0));
}

/* Lua answers one refusal with an emergency collection and a second try, so it takes two to fail
 * one of its requests alone. Returns how many trials failed. */
static size_t fail_at_each_request(trial run) {
    static const size_t refusals[] = {1, 2, SCAL_UNLIMITED};
    scal_resource *tracker = new_tracker(world.heap);
    for (size_t requests = 0;; requests++) {
        bool has_succeeded = false;
        for (size_t index = 0; index < LENGTH(refusals); index++) {
            has_succeeded = run(tracker, requests, refusals[index]);
            recover(tracker);
            assert_int_equal(stats_of(tracker).used, 0);
        }
        if (has_succeeded) {
            return requests;
        }
    }
}

static void assert_out_of_memory(lua_State *L) {
    const char *message = lua_tostring(L, -1);
    if (strstr(message, "not enough memory") == NULL && !strstr(message, "scal: no memory")) {
        fail_msg("%s", message);
    }
    lua_pop(L, 1);
}

static int open_modules(lua_State *L) {
    luaL_requiref(L, "scal", luaopen_scal, 1);
    luaL_requiref(L, "image", luaopen_scal_image, 1);
    luaL_requiref(L, "ffi", luaopen_scal_ffi, 1);
    return 0;
}

static bool try_opening(scal_resource *tracker, size_t requests, size_t refusals) {
    lua_State *L = scal_lua_new_state(tracker);
    assert_ok(scal_tracker_fail_after(tracker, requests, refusals));
    lua_pushcfunction(L, open_modules);
    bool has_opened = lua_pcall(L, 0, 0, 0) == LUA_OK;
    if (!has_opened) {
        assert_out_of_memory(L);
    }
    recover(tracker);
    open_modules(L);
    assert_runs(L, "return image.load(image.dump(scal.arena():from{ { 7 } }))[1][1]");
    assert_int_equal(lua_tointeger(L, -1), 7);
    lua_close(L);
    return has_opened;
}

TEST(opening_the_modules_can_fail_and_be_tried_again) {
    assert_true(fail_at_each_request(try_opening) > 100);
}

enum { LEND, GIVE_AWAY, LEND_RESOURCE, GIVE_RESOURCE, LEND_ALLOCATOR, HEAP_OF_STATE };

static scal_status hand_over(lua_State *L, int step, scal_container *vector, scal_resource *pool) {
    scal_resource *heap = NULL;
    switch (step) {
    case LEND: return scal_lua_lend(L, vector);
    case GIVE_AWAY: return scal_lua_give(L, vector);
    case LEND_RESOURCE: return scal_lua_lend_resource(L, pool);
    case GIVE_RESOURCE: return scal_lua_give_resource(L, pool);
    case LEND_ALLOCATOR: return scal_lua_lend_allocator(L, IN(pool));
    default: return scal_lua_heap(L, &heap);
    }
}

static int tried_step;
static bool is_set_up;

/* There is no protected call around these: an error would abort the test. */
static bool try_handing_over(scal_resource *tracker, size_t requests, size_t refusals) {
    scal_resource *pool = NULL;
    scal_container vector;
    assert_ok(scal_pool_create(tracker, NULL, &pool));
    assert_ok(scal_from(IN(pool), LIST(INT(1)), &vector));
    lua_State *L = scal_lua_new_state(tracker);
    if (is_set_up) {
        assert_ok(hand_over(L, HEAP_OF_STATE, NULL, NULL));
    }
    assert_ok(scal_tracker_fail_after(tracker, requests, refusals));
    scal_status status = hand_over(L, tried_step, &vector, pool);
    recover(tracker);
    if (status != SCAL_OK) {
        assert_int_equal(status, SCAL_NO_MEMORY);
        assert_int_equal(lua_gettop(L), 0);
        assert_holds(&vector, "[1]");
        assert_ok(hand_over(L, tried_step, &vector, pool));
    }
    assert_int_equal(lua_gettop(L), tried_step != HEAP_OF_STATE);
    lua_close(L);
    scal_release(&vector);
    scal_resource_release(tried_step == GIVE_RESOURCE ? NULL : pool);
    return status == SCAL_OK;
}

TEST(a_failed_handover_leaves_everything_with_the_host) {
    is_set_up = true;
    for (tried_step = LEND; tried_step < HEAP_OF_STATE; tried_step++) {
        assert_true(fail_at_each_request(try_handing_over) >= 2);
    }
    is_set_up = false;
    tried_step = GIVE_AWAY;
    assert_true(fail_at_each_request(try_handing_over) > 100);
}

static const char script[] =
    "local lent, frame = ...\n"
    "local pool <close> = scal.pool{ name = 'pool' }\n"
    "local names = pool:map({ b = { 1 }, a = { print } }, { compare = function(x, y)\n"
    "  return x > y end })\n"
    "for key, row in pairs(names) do frame:from(row):push(key) end\n"
    "lent:push(scal.scope(function(arena) return arena:from{ ('x'):rep(50) } end))\n"
    "return #scal.report() + #tostring(names) + #scal.totable(lent)";

/* The state is closed while the allocator still refuses. */
static bool try_script(scal_resource *tracker, size_t requests, size_t refusals) {
    scal_resource *frame = NULL;
    scal_container lent;
    assert_ok(scal_arena_create(tracker, NULL, &frame));
    assert_ok(scal_from(IN(tracker), LIST(INT(1)), &lent));
    lua_State *L = new_state_on(tracker);
    assert_int_equal(luaL_loadstring(L, script), LUA_OK);
    assert_ok(scal_lua_lend(L, &lent));
    assert_ok(scal_lua_lend_resource(L, frame));
    assert_ok(scal_tracker_fail_after(tracker, requests, refusals));
    bool has_run = lua_pcall(L, 2, 1, 0) == LUA_OK;
    if (!has_run) {
        assert_out_of_memory(L);
    }
    lua_close(L);
    assert_in_range(size_of(&lent), has_run ? 2 : 1, 2);
    scal_release(&lent);
    scal_resource_release(frame);
    return has_run;
}

TEST(a_script_can_fail_anywhere_and_the_state_still_closes_clean) {
    assert_true(fail_at_each_request(try_script) > 50);
}

TEST(a_full_stack_is_a_status) {
    lua_State *L = new_state();
    scal_container *vector = make_from(HEAP, LIST(INT(1)));
    /* Some releases of Lua add room for an error message when they first refuse. */
    for (int refusals = 0; refusals < 2; refusals++) {
        while (lua_checkstack(L, 1)) {
            lua_pushnil(L);
        }
    }
    int top = lua_gettop(L);
    assert_refused(scal_lua_lend(L, vector), SCAL_NO_MEMORY, "stack");
    assert_refused(scal_lua_take(L, -1, new_handle()), SCAL_NO_MEMORY, "stack");
    assert_int_equal(lua_gettop(L), top);
    lua_settop(L, 0);
    lua_close(L);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(opening_the_modules_can_fail_and_be_tried_again),
        CASE(a_failed_handover_leaves_everything_with_the_host),
        CASE(a_script_can_fail_anywhere_and_the_state_still_closes_clean),
        CASE(a_full_stack_is_a_status),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
