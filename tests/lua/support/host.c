/* A module for specs: runs a trial in a Lua state of its own, whose allocator fails on demand.
 * That state is small, so it can afford a full collection at every allocation. */
#include "seeded_state.h"

#include <lauxlib.h>
#include <lualib.h>

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* Larger requests are refused, so that a trial can ask for absurd sizes. */
enum { LARGEST_BLOCK = 16 << 20 };

enum { WIPED_BYTES = 256 };

struct memory {
    lua_Integer bytes;
    lua_Integer requests_left; /* before the refusals */
    lua_Integer refusals_left;
    lua_Integer refused;
    char *largest; /* since the previous largest block was freed */
    size_t largest_size;
};

/* Sets the access to the largest block, but for a page at each end. Returns the bytes affected. */
static size_t protect_largest(const struct memory *memory, int access) {
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    if (memory->largest_size < 4 * page) {
        return 0;
    }
    char *first = memory->largest + 2 * page - (uintptr_t)memory->largest % page;
    size_t size = (memory->largest_size / page - 3) * page;
    return mprotect(first, size, access) == 0 ? size : 0;
}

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
    if (block != NULL && block == memory->largest) {
        (void)protect_largest(memory, PROT_READ | PROT_WRITE);
        memory->largest = NULL;
        memory->largest_size = 0;
    }
    if (new_size == 0) {
        /* A pointer that was kept too long then reads zeros, without a sanitizer too. */
        if (block != NULL) {
            explicit_bzero(block, old_size < WIPED_BYTES ? old_size : WIPED_BYTES);
        }
        free(block);
        memory->bytes -= (lua_Integer)old_size;
        return NULL;
    }
    if (new_size > LARGEST_BLOCK || (new_size > old_size && refuses(memory))) {
        return NULL;
    }
    void *resized = realloc(block, new_size);
    if (resized != NULL) {
        memory->bytes += (lua_Integer)new_size - (lua_Integer)old_size;
    }
    if (resized != NULL && new_size > memory->largest_size) {
        memory->largest = resized;
        memory->largest_size = new_size;
    }
    return resized;
}

static struct memory *memory_of(lua_State *L) {
    void *context = NULL;
    (void)lua_getallocf(L, &context);
    return context;
}

/* seal(fn, ...) calls `fn` while any touch of the largest block would crash. Returns its size. */
static int seal(lua_State *L) {
    size_t size = protect_largest(memory_of(L), PROT_NONE);
    lua_call(L, lua_gettop(L) - 1, 0);
    (void)protect_largest(memory_of(L), PROT_READ | PROT_WRITE);
    lua_pushinteger(L, (lua_Integer)size);
    return 1;
}

/* starve(served, refusals, fn, ...) calls `fn` protected, serving `served` requests and refusing
 * the next `refusals`. Returns how many it refused, then what pcall would. */
static int starve(lua_State *L) {
    struct memory *memory = memory_of(L);
    memory->requests_left = luaL_checkinteger(L, 1);
    memory->refusals_left = luaL_checkinteger(L, 2);
    memory->refused = 0;
    int status = lua_pcall(L, lua_gettop(L) - 3, LUA_MULTRET, 0);
    memory->refusals_left = 0;
    luaL_checkstack(L, 1, NULL);
    lua_pushinteger(L, memory->refused);
    lua_replace(L, 1);
    lua_pushboolean(L, status == LUA_OK);
    lua_replace(L, 2);
    return lua_gettop(L);
}

static int run_inner(lua_State *L) {
    const char *const *names = lua_touserdata(L, 1);
    luaL_openlibs(L);
    static const luaL_Reg modules[] = {{"starve", starve}, {"seal", seal}, {NULL, NULL}};
    luaL_getsubtable(L, LUA_REGISTRYINDEX, LUA_LOADED_TABLE);
    luaL_setfuncs(L, modules, 0);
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
 * starve() and seal() are modules. Raises that state's error, or one if closing it leaves any byte.
 */
static int run(lua_State *L) {
    const char *names[] = {luaL_checkstring(L, 1), luaL_optstring(L, 2, NULL)};
    struct memory memory = {0};
    lua_State *inner = seeded_state(allocate, &memory);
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
