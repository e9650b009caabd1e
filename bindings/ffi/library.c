#include "ffi/library.h"

#include "ffi/function.h"
#include "platform/loader.h"
#include "runtime/argument.h"

/* After the runtime. */
enum { UPVALUE_METATABLE = 2 };

struct library {
    void *handle;
    char name[];
};

static const struct library *receiver(const struct call *call) {
    lua_State *L = call->L;
    if (!lua_getmetatable(L, 1) || !lua_rawequal(L, -1, lua_upvalueindex(UPVALUE_METATABLE))) {
        lua_settop(L, 1);
        raise_type(L, 1, call->name, "a library, as in library:func(...)");
    }
    lua_pop(L, 1);
    return lua_touserdata(L, 1);
}

static int library_func(lua_State *L) {
    struct call call = call_begin(L, "func");
    const struct library *library = receiver(&call);
    const char *symbol = argument_text(&call, 2, "the name of a function");
    const char *reason = NULL;
    void *address = loader_find(library->handle, symbol, &reason);
    if (address == NULL) {
        raise_error(L, SCAL_BAD_ARGUMENT, "%.200s has no symbol '%.100s'", library->name, symbol);
    }
    if (loader_is_variable(address)) {
        raise_error(L, SCAL_BAD_ARGUMENT, "'%.100s' in %.200s is a variable, not a function",
                    symbol, library->name);
    }
    function_push(&call, symbol, address, 3);
    return 1;
}

static int library_describe(lua_State *L) {
    struct call call = call_begin(L, "__tostring");
    lua_pushfstring(L, "library \"%s\"", receiver(&call)->name);
    return 1;
}

/* Without the name that it starts with: a long path would crowd the reason out of the message. */
static const char *short_reason(const char *reason, const char *name) {
    size_t length = strlen(name);
    bool is_named = strncmp(reason, name, length) == 0 && strncmp(reason + length, ": ", 2) == 0;
    return is_named ? reason + length + 2 : reason;
}

/* Pushes the library at `path`, or the whole process if that is NULL. */
static int push_library(lua_State *L, const char *path, const char *name) {
    size_t size = strlen(name) + 1;
    struct library *library = lua_newuserdatauv(L, sizeof *library + size, 0);
    memcpy(library->name, name, size);
    const char *reason = NULL;
    library->handle = loader_open(path, &reason);
    if (library->handle == NULL) {
        raise_error(L, SCAL_BAD_ARGUMENT, "cannot load the library \"%.200s\" (%s)", name,
                    short_reason(reason, name));
    }
    lua_pushvalue(L, lua_upvalueindex(UPVALUE_METATABLE));
    lua_setmetatable(L, -2);
    return 1;
}

static int library_load(lua_State *L) {
    struct call call = call_begin(L, "load");
    const char *name = argument_text(&call, 1, "the name of a library");
    if (name[0] == '\0') {
        raise_error(L, SCAL_BAD_ARGUMENT, "load needs the name of a library, got an empty string");
    }
    return push_library(L, name, name);
}

static int library_of_process(lua_State *L) {
    for (int index = 1; index <= lua_gettop(L); index++) {
        if (!lua_isnil(L, index)) {
            raise_error(L, SCAL_BAD_ARGUMENT, "process takes no arguments");
        }
    }
    return push_library(L, NULL, "the process");
}

static void push_closure(lua_State *L, int metatable, lua_CFunction function) {
    runtime_find(L);
    lua_pushvalue(L, metatable);
    lua_pushcclosure(L, function, UPVALUE_METATABLE);
}

void library_set_functions(lua_State *L) {
    lua_newtable(L);
    int metatable = lua_gettop(L);
    lua_pushliteral(L, "scal.ffi.library");
    lua_pushvalue(L, -1);
    lua_setfield(L, metatable, "__name");
    lua_setfield(L, metatable, "__metatable");
    push_closure(L, metatable, library_describe);
    lua_setfield(L, metatable, "__tostring");
    lua_newtable(L);
    push_closure(L, metatable, library_func);
    lua_setfield(L, -2, "func");
    lua_setfield(L, metatable, "__index");
    push_closure(L, metatable, library_load);
    lua_setfield(L, metatable - 1, "load");
    push_closure(L, metatable, library_of_process);
    lua_setfield(L, metatable - 1, "process");
    lua_pop(L, 1);
}
