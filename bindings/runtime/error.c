#include "runtime/error.h"

#include "runtime/userdata.h"

#include <stdarg.h>
#include <stdio.h>

enum { CAUSE_SIZE = 400 };

/* The caller may be C, such as table.sort: the position is that of the script behind it. */
static void push_script_position(lua_State *L) {
    lua_Debug frame;
    for (int level = 1; lua_getstack(L, level, &frame); level++) {
        if (lua_getinfo(L, "Sl", &frame) && frame.currentline > 0) {
            lua_pushfstring(L, "%s:%d: ", frame.short_src, frame.currentline);
            return;
        }
    }
    lua_pushliteral(L, "");
}

void raise_error(lua_State *L, scal_status status, const char *format, ...) {
    /* Written out first: an argument may point at something that a finalizer would change. */
    char cause[CAUSE_SIZE] = "";
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    /* A script knows no tag for a callback that the host or another state wrote. */
    status = status == SCAL_CALLBACK_FAILED ? SCAL_BAD_ARGUMENT : status;
    luaL_checkstack(L, 3, NULL);
    push_script_position(L);
    lua_pushfstring(L, "%sscal: %s: %s", lua_tostring(L, -1), scal_status_name(status), cause);
    raise_again(L);
}

void runtime_check(lua_State *L, const struct runtime *runtime) {
    if (UNLIKELY(!runtime->is_open)) {
        raise_error(L, SCAL_RELEASED, "the Lua state is closing, and its heap has ended");
    }
}

void raise_again(lua_State *L) {
    lua_error(L);
    UNREACHABLE();
}

static const char *describe_userdata(lua_State *L, int index) {
    static const char *const names[] = {
        [USERDATA_GIVE] = "a scal.give(...)",    [USERDATA_REF] = "a scal.ref(...)",
        [USERDATA_RESOURCE] = "a resource",      [USERDATA_ALLOCATOR] = "an allocator",
        [USERDATA_CURSOR] = "a cursor",          [USERDATA_LEASE] = "a userdata",
        [USERDATA_NATIVE] = "a native function", [USERDATA_FOREIGN] = "a userdata",
    };
    const struct runtime *runtime = runtime_find(L);
    lua_pop(L, 1);
    enum userdata_type type = runtime != NULL ? userdata_type(L, runtime, index) : USERDATA_FOREIGN;
    if (!is_handle_type(type)) {
        return names[type];
    }
    scal_kind kind = scal_last_kind(&((const struct handle *)lua_touserdata(L, index))->container);
    /* "a string" alone would read as one of Lua's. */
    return kind == SCAL_STRING ? "a string container" : scal_kind_phrase(kind);
}

static const char *describe(lua_State *L, int index) {
    int is_whole = 0;
    switch (lua_type(L, index)) {
    case LUA_TBOOLEAN: return "a boolean";
    case LUA_TLIGHTUSERDATA: return "a light userdata";
    case LUA_TNUMBER:
        (void)lua_tointegerx(L, index, &is_whole);
        return is_whole ? "a number" : "a number with no integer value";
    case LUA_TSTRING: return "a string";
    case LUA_TTABLE: return "a table";
    case LUA_TFUNCTION: return "a function";
    case LUA_TUSERDATA: return describe_userdata(L, index);
    case LUA_TTHREAD: return "a coroutine";
    default: return "nil";
    }
}

void raise_type(lua_State *L, int index, const char *subject, const char *wanted) {
    raise_error(L, SCAL_BAD_ARGUMENT, "%s needs %s, got %s", subject, wanted, describe(L, index));
}
