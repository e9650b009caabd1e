/* A module for specs: runs a trial in a Lua state of its own, whose allocator fails on demand.
 * That state is small, so it can afford a full collection at every allocation. */
#include <lauxlib.h>
#include <lualib.h>

#include <stdbool.h>
#include <stdlib.h>

struct memory {
    lua_Integer bytes;
    lua_Integer requests_left; /* before the refusals */
    lua_Integer refusals_left;
    lua_Integer refused;
};

static bool refuses(struct memory *memory) {
    if (memory->requests_left > 0) {
        memory->requests_left--;
        return false;
    }
    if (memory->refusals_left == 0) {
        return false;
    }
    memory->refusals_left--;
    memory->refused++;
    return true;
}

static void *allocate(void *context, void *block, size_t old_size, size_t new_size) {
    struct memory *memory = context;
    old_size = block != NULL ? old_size : 0;
    void *resized = NULL;
    if (new_size == 0) {
        free(block);
    } else if ((new_size > old_size && refuses(memory)) ||
               (resized = realloc(block, new_size)) == NULL) {
        return NULL;
    }
    memory->bytes += (lua_Integer)new_size - (lua_Integer)old_size;
    return resized;
}

/* starve(served, refusals, fn, ...) calls `fn` protected, serving `served` requests and refusing
 * the next `refusals`. Returns how many it refused, then what pcall would. */
static int starve(lua_State *L) {
    void *context = NULL;
    (void)lua_getallocf(L, &context);
    struct memory *memory = context;
    *memory = (struct memory){memory->bytes, luaL_checkinteger(L, 1), luaL_checkinteger(L, 2), 0};
    int status = lua_pcall(L, lua_gettop(L) - 3, LUA_MULTRET, 0);
    memory->refusals_left = 0;
    luaL_checkstack(L, 1, NULL);
    lua_pushinteger(L, memory->refused);
    lua_replace(L, 1);
    lua_pushboolean(L, status == LUA_OK);
    lua_replace(L, 2);
    return lua_gettop(L);
}

static int open_inner(lua_State *L) {
    lua_pushcfunction(L, starve);
    return 1;
}

static int run_inner(lua_State *L) {
    const char *const *names = lua_touserdata(L, 1);
    luaL_openlibs(L);
    luaL_requiref(L, "starve", open_inner, 0);
    lua_getglobal(L, "require");
    lua_pushstring(L, names[0]);
    lua_call(L, 1, 1);
    lua_pushstring(L, names[1]);
    lua_call(L, 1, 1);
    return 1;
}

static int add_traceback(lua_State *L) {
    luaL_traceback(L, L, luaL_tolstring(L, 1, NULL), 1);
    return 1;
}

/* run(module, text) returns the integer that `require(module)(text)` gives in a new state, where
 * `require "starve"` works. Raises that state's error, or one if closing it leaves any byte. */
static int run(lua_State *L) {
    const char *names[] = {luaL_checkstring(L, 1), luaL_optstring(L, 2, NULL)};
    struct memory memory = {0};
    lua_State *inner = lua_newstate(allocate, &memory);
    if (inner == NULL) {
        return luaL_error(L, "no memory for a state");
    }
    lua_pushcfunction(inner, add_traceback);
    lua_pushcfunction(inner, run_inner);
    lua_pushlightuserdata(inner, (void *)names);
    bool has_passed = lua_pcall(inner, 1, 1, 1) == LUA_OK;
    if (has_passed) {
        lua_pushinteger(L, lua_tointeger(inner, -1));
    } else {
        lua_pushstring(L, lua_tostring(inner, -1));
    }
    lua_close(inner);
    if (!has_passed) {
        return lua_error(L);
    }
    return memory.bytes == 0 ? 1 : luaL_error(L, "closing the state left %I bytes", memory.bytes);
}

int luaopen_host(lua_State *L);

int luaopen_host(lua_State *L) {
    static const luaL_Reg functions[] = {{"run", run}, {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}
