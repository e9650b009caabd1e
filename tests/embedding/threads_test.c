/* Many states on many threads, all loading scal at the same moment. */
#include "support/states.h"

#include <pthread.h>

enum { THREADS = 6, ROUNDS = 8, BUDGET = 1 << 20 };

static const char script[] =
    "local shared, number = ...\n"
    "local arena <close> = scal.arena()\n"
    "local rows = arena:vector()\n"
    "for i = 1, 200 do rows:push{ id = i, name = 'a name that is long ' .. i % 7 } end\n"
    "rows:sort{ compare = function(a, b) return a.id > b.id end }\n"
    "local names = shared:pool():unordered_map()\n"
    "for _, row in ipairs(rows) do scal.increment(names, row.name) end\n"
    "assert(scal.sum(names) == 200 and #shared:vector{ 1, 2 } == 2)\n"
    "assert(scal.vector({ 1, 2 }, { type = 'f64' }):sum() == 3)\n"
    "assert(scal.list{ 5 }:cursor():get() == 5)\n"
    "assert(image.load(image.dump(rows))[1].id == 200)\n"
    "assert(ffi.load('libc.so.6'):func('abs', 'int', { 'int' })(-number) == number)\n"
    "local _, problem = pcall(rows.remove, rows, 1000 + number)\n"
    "assert(problem:find(1000 + number), problem)\n"
    "assert(not pcall(rows.reserve, rows, 1 << 20) and not pcall(shared.close, shared))\n"
    "return scal.vector{ number }";

struct job {
    pthread_barrier_t *start;
    scal_resource *shared;
    scal_container result;
    int number;
    bool runs_on_shared;
    char problem[200]; /* cmocka's assertions belong to the main thread */
};

static int work(lua_State *L) {
    struct job *job = lua_touserdata(L, 1);
    open_libraries(L);
    luaL_requiref(L, "image", luaopen_scal_image, 1);
    luaL_requiref(L, "ffi", luaopen_scal_ffi, 1);
    if (luaL_loadstring(L, script) != LUA_OK) {
        return lua_error(L);
    }
    scal_lua_check(L, scal_lua_lend_resource(L, job->shared));
    lua_pushinteger(L, job->number);
    lua_call(L, 2, 1);
    scal_release(&job->result);
    scal_lua_check(L, scal_lua_take(L, -1, &job->result));
    return 0;
}

static void run_state(struct job *job, scal_resource *upstream) {
    scal_resource *pool = NULL;
    if (scal_pool_create(upstream, &(scal_resource_options){.limit = BUDGET}, &pool) != SCAL_OK) {
        (void)snprintf(job->problem, sizeof job->problem, "%s", scal_error_message());
        return;
    }
    lua_State *L = scal_lua_new_state(pool);
    lua_pushcfunction(L, work);
    lua_pushlightuserdata(L, job);
    if (lua_pcall(L, 1, 0, 0) != LUA_OK) {
        (void)snprintf(job->problem, sizeof job->problem, "%s", lua_tostring(L, -1));
    }
    lua_close(L);
    scal_resource_release(pool);
}

static void *run_states(void *argument) {
    struct job *job = argument;
    scal_resource *heap = NULL;
    bool has_heap = scal_heap_create(NULL, NULL, NULL, &heap) == SCAL_OK;
    pthread_barrier_wait(job->start);
    for (int round = 0; has_heap && round < ROUNDS; round++) {
        run_state(job, job->runs_on_shared ? job->shared : heap);
    }
    scal_resource_release(heap);
    return NULL;
}

TEST(states_share_nothing_but_what_the_host_lends) {
    scal_resource *shared = NULL;
    assert_ok(scal_locked_create(world.heap, NULL, &shared));
    own_resource(shared);
    pthread_barrier_t start;
    pthread_t threads[THREADS];
    struct job jobs[THREADS];
    assert_int_equal(pthread_barrier_init(&start, NULL, THREADS), 0);
    for (int number = 0; number < THREADS; number++) {
        jobs[number] = (struct job){
            .number = number, .start = &start, .shared = shared, .runs_on_shared = number % 2 == 0};
        assert_int_equal(pthread_create(&threads[number], NULL, run_states, &jobs[number]), 0);
    }
    for (int number = 0; number < THREADS; number++) {
        assert_int_equal(pthread_join(threads[number], NULL), 0);
    }
    for (int number = 0; number < THREADS; number++) {
        assert_string_equal(jobs[number].problem, "");
        assert_int_equal(value_of(&jobs[number].result, INT(1)).as.integer, number);
        scal_release(&jobs[number].result);
    }
    pthread_barrier_destroy(&start);
    assert_int_equal(stats_of(shared).used, 0);
}

static void *push_one(void *L) { return luaL_dostring(L, "v:push(#v + 1); s:add(#v)") ? L : NULL; }

TEST(a_state_can_pass_from_thread_to_thread) {
    lua_State *L = new_state();
    assert_runs(L, "v, s = scal.vector(), scal.set({}, { compare = math.ult })");
    for (int round = 0; round < 3; round++) {
        pthread_t thread;
        void *failed = NULL;
        assert_int_equal(pthread_create(&thread, NULL, push_one, L), 0);
        assert_int_equal(pthread_join(thread, &failed), 0);
        assert_null(failed);
    }
    assert_holds(take(L, "return s"), "{1 2 3}");
    lua_close(L);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(states_share_nothing_but_what_the_host_lends),
        CASE(a_state_can_pass_from_thread_to_thread),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
