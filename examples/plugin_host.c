/* Runs Lua plugins, each in a state of its own under a memory budget. They share one container.
 * Build: cc plugin_host.c $(pkg-config --cflags --libs scal-lua) */
#include <lauxlib.h>
#include <lualib.h>
#include <scal/lua.h>

#include <stdio.h>
#include <stdlib.h>

struct plugin {
    const char *name;
    size_t budget;
    const char *source; /* gets the shared container as its argument */
    scal_resource *pool;
    lua_State *L;
};

static struct plugin plugins[] = {
    {.name = "counter",
     .budget = 256 << 10,
     .source = "local board = ...\n"
               "for word in ('to be or not to be'):gmatch('%a+') do\n"
               "  scal.increment(board, word)\n"
               "end"},
    {.name = "runaway",
     .budget = 1 << 20,
     .source = "local hoard = {}\n"
               "while true do hoard[#hoard + 1] = { #hoard } end"},
    {.name = "vandal", .budget = 256 << 10, .source = "scal.close(...)"},
    {.name = "reader",
     .budget = 256 << 10,
     .source = "local board = ...\n"
               "board.total = scal.sum(board)"},
};
enum { PLUGIN_COUNT = sizeof plugins / sizeof *plugins };

static void check(scal_status status) {
    if (status != SCAL_OK) {
        (void)fprintf(stderr, "%s: %s\n", scal_status_name(status), scal_error_message());
        exit(EXIT_FAILURE);
    }
}

/* Runs protected, since even opening a library can meet the budget. */
static int start(lua_State *L) {
    const struct plugin *plugin = lua_touserdata(L, 1);
    const scal_container *board = lua_touserdata(L, 2);
    luaL_requiref(L, "string", luaopen_string, 1);
    luaL_requiref(L, "scal", luaopen_scal, 1);
    const char *name = lua_pushfstring(L, "=%s", plugin->name);
    if (luaL_loadbufferx(L, plugin->source, strlen(plugin->source), name, "t") != LUA_OK) {
        return lua_error(L);
    }
    scal_lua_check(L, scal_lua_lend(L, board));
    lua_call(L, 1, 0);
    return 0;
}

/* Returns what went wrong, or NULL. */
static const char *run(struct plugin *plugin, scal_container *board) {
    lua_State *L = plugin->L = scal_lua_new_state(plugin->pool);
    if (L == NULL) {
        return scal_error_message();
    }
    lua_pushcfunction(L, start);
    lua_pushlightuserdata(L, plugin);
    lua_pushlightuserdata(L, board);
    if (lua_pcall(L, 2, 0, 0) == LUA_OK) {
        return NULL;
    }
    lua_gc(L, LUA_GCCOLLECT); /* frees what a runaway left, so that the state can go on */
    return lua_type(L, -1) == LUA_TSTRING ? lua_tostring(L, -1) : "an error with no message";
}

int main(void) {
    scal_resource *heap = NULL;
    scal_resource *shared_pool = NULL;
    scal_resource *shared = NULL;
    scal_container board;
    check(scal_heap_create(NULL, NULL, &(scal_resource_options){.name = "host"}, &heap));
    /* Through the board a plugin reaches the board's heap, so all of that lies in a budget too. */
    scal_resource_options budget = {.name = "shared", .limit = 64 << 10};
    check(scal_pool_create(heap, &budget, &shared_pool));
    check(scal_heap_create_on(shared_pool, NULL, &shared));
    check(scal_create(scal_resource_allocator(shared), SCAL_MAP, scal_nil(), NULL, &board));

    for (struct plugin *plugin = plugins; plugin < plugins + PLUGIN_COUNT; plugin++) {
        scal_resource_options options = {.name = plugin->name, .limit = plugin->budget};
        check(scal_pool_create(heap, &options, &plugin->pool));
        const char *problem = run(plugin, &board);
        printf("%-8s %s\n", plugin->name, problem != NULL ? problem : "ok");
    }

    scal_writer output = scal_file_writer(stdout);
    printf("\n");
    check(scal_describe(&board, &output));
    printf("\n\n");
    check(scal_resource_report(heap, &output));
    printf("\n");

    for (struct plugin *plugin = plugins; plugin < plugins + PLUGIN_COUNT; plugin++) {
        if (plugin->L != NULL) {
            lua_close(plugin->L);
        }
        scal_resource_release(plugin->pool);
    }
    scal_release(&board);
    scal_resource_release(shared);
    scal_resource_release(shared_pool);
    scal_resource_release(heap);
    return EXIT_SUCCESS;
}
