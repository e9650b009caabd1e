/* Deep nests on a thread with a small stack, such as macOS gives. */
#include "support/states.h"

#include <pthread.h>
#include <stdio.h>

/* Each operation must succeed, or if `may_refuse`, raise `too deep`. The nests grow at the top, by
 * moves, which need no stack. */
static const char script[] =
    "local levels, may_refuse = ...\n"
    "local function try(name, operation, ...)\n"
    "  local succeeded, result = pcall(operation, ...)\n"
    "  if succeeded then return result end\n"
    "  assert(may_refuse and result:find('too deep: .*stack'), name .. ': ' .. result)\n"
    "  if os.getenv('SCAL_VERBOSE') then print('# refused', name) end\n"
    "end\n"
    "local function exercise(name, deep, twin)\n"
    "  local function use(what, ...) return try(name .. ' ' .. what, ...) end\n"
    "  local pool <close> = scal.pool()\n"
    "  assert(use('equal', function() return deep == twin end) ~= false)\n"
    "  use('copy', scal.copy, deep)\n"
    "  use('totable', scal.totable, deep)\n"
    "  use('tostring', tostring, deep)\n"
    "  use('sizeof', scal.sizeof, deep)\n"
    "  use('hash', function() return scal.unordered_set{ 1 }:has(deep) end)\n"
    "  use('key', scal.unordered_set, { deep })\n"
    "  if name == 'tuple' then use('order', scal.set, { deep, twin }) end\n"
    "  if name ~= 'unordered_set' and name ~= 'multimap' then\n"
    "    local text = use('encode', json.encode, deep)\n"
    "    if text then use('decode', json.decode, text) end\n"
    "  end\n"
    "  use('filter', query.filter, deep, '@ == $other or true', { with = { other = twin } })\n"
    "  use('group', query.group, deep, '@', { n = 'count()' })\n"
    "  local opened = image.load((image.dump(deep)))\n"
    "  use('verify', image.verify, opened)\n"
    "  use('copy out', scal.copy, opened)\n"
    "  assert(use('equal in an image', function() return opened == twin end) ~= false)\n"
    "  use('evacuate', function()\n"
    "    local parent = pool:vector{ deep }\n"
    "    local element = parent[1]\n"
    "    parent:clear()\n"
    "    assert(#element == 1)\n"
    "  end)\n"
    "  use('swap', function() scal.swap(scal.copy(deep, pool), twin) end)\n"
    "  use('move', scal.move, twin, pool)\n"
    "  scal.close(deep)\n"
    "end\n"
    "local function nest(kind)\n"
    "  local deep = scal.tuple{ 1 }\n"
    "  for _ = 3, levels do\n"
    "    local inner = scal.give(deep)\n"
    "    deep = scal[kind](kind:find('map') and { k = inner } or { inner })\n"
    "  end\n"
    "  return deep\n"
    "end\n"
    "for kind in ('tuple vector deque list map multimap unordered_map'):gmatch('%S+') do\n"
    "  exercise(kind, nest(kind), nest(kind))\n"
    "end\n"
    "for _, key in ipairs{ 1, 'k', 0.5 } do\n"
    "  local nested = {}\n"
    "  for _ = 2, levels do nested = { [key] = nested } end\n"
    "  try('from ' .. key, scal.from, nested)\n"
    "end\n"
    "local nested = {}\n"
    "for _ = 2, levels do nested = { [nested] = true } end\n"
    "try('from keys', scal.from, nested)\n"
    "for kind in ('arena pool tracker'):gmatch('%S+') do\n"
    "  local top <close> = scal[kind]()\n"
    "  local deepest = top\n"
    "  for _ = 2, levels do deepest = deepest[kind](deepest) end\n"
    "  deepest:vector{ 1 }:reserve(10000)\n"
    "  top:report()\n"
    "  top:trim()\n"
    "end\n";

struct job {
    int levels;
    bool may_refuse;
    char problem[300]; /* cmocka's assertions belong to the main thread */
};

static void *run(void *argument) {
    struct job *job = argument;
    lua_State *L = luaL_newstate();
    open_libraries(L);
    luaL_requiref(L, "image", luaopen_scal_image, 1);
    luaL_requiref(L, "json", luaopen_scal_json, 1);
    luaL_requiref(L, "query", luaopen_scal_query, 1);
    int status = luaL_loadstring(L, script);
    if (status == LUA_OK) {
        lua_pushinteger(L, job->levels);
        lua_pushboolean(L, job->may_refuse);
        status = lua_pcall(L, 2, 0, 0);
    }
    (void)snprintf(job->problem, sizeof job->problem, "%s",
                   status == LUA_OK ? "" : lua_tostring(L, -1));
    lua_close(L);
    return NULL;
}

static void run_on_a_thread(size_t kibibytes, int levels, bool may_refuse) {
    struct job job = {levels, may_refuse, "it did not run"};
    pthread_attr_t attributes;
    pthread_t thread;
    assert_int_equal(pthread_attr_init(&attributes), 0);
    assert_int_equal(pthread_attr_setstacksize(&attributes, FRAME_SCALE * kibibytes << 10), 0);
    assert_int_equal(pthread_create(&thread, &attributes, run, &job), 0);
    assert_int_equal(pthread_join(thread, NULL), 0);
    pthread_attr_destroy(&attributes);
    assert_string_equal(job.problem, "");
}

TEST(a_hundred_levels_work) { run_on_a_thread(256, 100, false); }

TEST(a_thousand_levels_do_not_overflow) { run_on_a_thread(512, SCAL_MAX_DEPTH, true); }

TEST(a_thousand_levels_work_on_a_larger_stack) { run_on_a_thread(2048, SCAL_MAX_DEPTH, false); }

int main(void) {
    /* From small to large, since glibc may reuse a stack that is larger than was asked for. */
    const struct CMUnitTest tests[] = {
        CASE(a_hundred_levels_work),
        CASE(a_thousand_levels_do_not_overflow),
        CASE(a_thousand_levels_work_on_a_larger_stack),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
