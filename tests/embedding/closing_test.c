/* lua_close gives back every byte, and what the host keeps outlives it. Each state is on a tracker,
 * which the world checks at the end. */
#include "support/states.h"

/* Lua finalizes in the reverse order of creation, so each order of these is another order at the
 * close. Each uses what those before it have made. */
static const char *const makers[] = {
    "resource = (resource or scal.heap):arena()",
    "list = (resource or scal.heap):list{ { print }, { 2 } }; cursor = list:cursor()",
    "row = (list or scal.arena():from{ { 1 } })[1]; cycle = scal.vector{ function() return cycle "
    "end }",
    "both = scal.scoped(scal.pool(), resource or scal.heap):set({ 1 }, { compare = rawequal })",
    "meddler = setmetatable({}, { __gc = function()\n"
    "  for _, name in ipairs{ 'list', 'row', 'cycle', 'both' } do\n"
    "    local ok, problem = pcall(scal.copy, _G[name] or scal.vector())\n"
    "    if ok or problem:find('scal: released') then sane() end\n"
    "  end\n"
    "  late = { scal.arena():from{ { print } }[1], scal.pool():list{ 1 }:cursor() }\n"
    "  if resource then pcall(resource.close, resource) end\n"
    "end })",
};

static int sane_answers;

static int count_sane_answer(lua_State *L) {
    (void)L;
    sane_answers++;
    return 0;
}

static void close_after(const size_t *order, int mode) {
    scal_resource *tracker = new_tracker(world.heap);
    lua_State *L = new_state_on(tracker);
    lua_gc(L, mode, 0, 0, 0);
    lua_register(L, "sane", count_sane_answer);
    for (size_t index = 0; index < LENGTH(makers); index++) {
        assert_runs(L, makers[order[index]]);
    }
    sane_answers = 0;
    lua_close(L);
    assert_int_equal(sane_answers, 4);
    assert_int_equal(stats_of(tracker).used, 0);
}

static void permute(size_t *order, size_t settled) {
    if (settled == LENGTH(makers)) {
        close_after(order, LUA_GCINC);
        close_after(order, LUA_GCGEN);
    }
    for (size_t index = settled; index < LENGTH(makers); index++) {
        size_t chosen = order[index];
        order[index] = order[settled];
        order[settled] = chosen;
        permute(order, settled + 1);
        order[settled] = order[index];
        order[index] = chosen;
    }
}

TEST(finalizers_may_run_in_any_order) { permute((size_t[]){0, 1, 2, 3, 4}, 0); }

static scal_container *lent;
static scal_status late_statuses[2];
static char late_message[200];

static int finalize_late(lua_State *L) {
    scal_container borrowed;
    lua_getglobal(L, "v");
    late_statuses[0] = scal_lua_borrow(L, -1, &borrowed);
    late_statuses[1] = scal_lua_lend(L, lent);
    lua_pushcfunction(L, luaopen_scal);
    const char *message = lua_pcall(L, 0, 1, 0) == LUA_OK ? "opened" : lua_tostring(L, -1);
    (void)snprintf(late_message, sizeof late_message, "%s", message);
    return 0;
}

/* A state whose last finalizer, after scal's own, is finalize_late(). */
static lua_State *new_state_with_late_finalizer(void) {
    lua_State *L = scal_lua_new_state(new_tracker(world.heap));
    luaL_openlibs(L);
    lua_register(L, "finalize", finalize_late);
    assert_runs(L, "last = setmetatable({}, { __gc = finalize })");
    lent = make_from(HEAP, LIST(INT(1)));
    return L;
}

TEST(a_finalizer_after_scals_own_finds_everything_released) {
    lua_State *L = new_state_with_late_finalizer();
    lend(L, "v", lent);
    lua_close(L);
    assert_int_equal(late_statuses[0], SCAL_RELEASED);
    assert_int_equal(late_statuses[1], SCAL_RELEASED);
    assert_non_null(strstr(late_message, "scal: released: the Lua state is closing"));
}

TEST(scal_cannot_start_in_a_state_that_is_closing) {
    lua_close(new_state_with_late_finalizer());
    assert_int_not_equal(late_statuses[1], SCAL_OK);
    assert_non_null(strstr(late_message, "inside a finalizer"));
}

TEST(a_state_closes_clean_with_its_budget_spent) {
    scal_resource *budget = new_budget(200000);
    lua_State *L = new_state_on(budget);
    assert_runs(L,
                "open = coroutine.wrap(function()\n"
                "  local arena <close> = scal.arena(); arena:vector{ print }; coroutine.yield()\n"
                "end); open()");
    assert_raises(L, "while true do chain = { chain, scal.vector{ 1 } } end", "memory");
    (void)luaL_dostring(L, "while true do chain = { chain } end");
    lua_close(L);
    assert_int_equal(stats_of(budget).used, 0);
}

TEST(what_the_host_took_outlives_the_state_and_the_hosts_reference_to_its_pool) {
    scal_resource *tracker = new_tracker(world.heap);
    scal_resource *pool = NULL;
    assert_ok(scal_pool_create(tracker, NULL, &pool));
    lua_State *L = new_state_on(pool);
    scal_container *on_heap = take(L, "return scal.from{ { 1 } }");
    scal_container *in_arena = take(L, "return scal.arena():from{ { 2 } }[1]");
    lua_close(L);
    assert_refused(scal_resource_close(pool), SCAL_MODIFIED, "lies in it");
    scal_resource_release(pool);
    assert_ok(scal_push(on_heap, scal_nested(in_arena)));
    assert_holds(on_heap, "[[1] [2]]");
    scal_release(on_heap);
    scal_release(in_arena);
    assert_int_equal(stats_of(tracker).used, 0);
}

TEST(a_scripts_allocator_in_the_hosts_container_outlives_the_state) {
    scal_resource *pool = new_pool(world.heap);
    scal_container *shared = make(UNSCOPED(0, world.heap), SCAL_VECTOR, scal_nil());
    lua_State *L = new_state_on(pool);
    lend(L, "shared", shared);
    assert_runs(L, "shared:push(scal.allocator{ scal.arena(), scoped = false }:vector{ 1 })");
    lua_close(L);
    assert_holds(shared, "[[1]]");
    assert_ok(scal_clear(shared));
    assert_int_equal(stats_of(pool).used, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(finalizers_may_run_in_any_order),
        CASE(a_finalizer_after_scals_own_finds_everything_released),
        CASE(scal_cannot_start_in_a_state_that_is_closing),
        CASE(a_state_closes_clean_with_its_budget_spent),
        CASE(what_the_host_took_outlives_the_state_and_the_hosts_reference_to_its_pool),
        CASE(a_scripts_allocator_in_the_hosts_container_outlives_the_state),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
