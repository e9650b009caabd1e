/* The string kind as a stream. */
#include "api/functions.h"
#include "runtime/argument.h"
#include "runtime/push.h"
#include "runtime/read.h"

enum { FEW_PIECES = 8 };

/* Appends the values from index 2 on, all or none, and returns the string for chaining. */
static int append_pieces(struct call *call, const struct handle *handle) {
    lua_State *L = call->L;
    size_t count = (size_t)lua_gettop(L) - 1;
    scal_value few[FEW_PIECES];
    scal_value *pieces = count <= FEW_PIECES ? few : lua_newuserdatauv(L, count * sizeof *few, 0);
    /* One will do for all: the core refuses a reference unread. */
    struct reference storage;
    do {
        for (size_t index = 0; index < count; index++) {
            pieces[index] = read_value(L, (int)index + 2, &storage);
        }
        call_enter(call);
    } while (call_retries(call, scal_append(handle_container(handle), pieces, count)));
    lua_settop(L, 1);
    return call_end(call, 1);
}

int string_append(lua_State *L) {
    struct call call = call_begin(L, "append");
    return append_pieces(&call, argument_handle(&call, 1));
}

static void push_string_format(lua_State *L) {
    luaL_getsubtable(L, LUA_REGISTRYINDEX, LUA_LOADED_TABLE);
    if (lua_getfield(L, -1, "string") != LUA_TTABLE ||
        lua_getfield(L, -1, "format") != LUA_TFUNCTION) {
        raise_error(L, SCAL_BAD_ARGUMENT, "format needs Lua's string library");
    }
    lua_replace(L, -3);
    lua_pop(L, 1);
}

int string_format(lua_State *L) {
    struct call call = call_begin(L, "format");
    const struct handle *handle = argument_handle(&call, 1);
    scal_kind kind = 0;
    raise_unless_ok(L, scal_kind_of(handle_container(handle), &kind));
    if (kind != SCAL_STRING) {
        raise_error(L, SCAL_BAD_ARGUMENT, "format needs a string, not this %s",
                    scal_kind_name(kind));
    }
    push_string_format(L);
    lua_insert(L, 2);
    int status = lua_pcall(L, lua_gettop(L) - 2, 1, 0);
    if (status == LUA_OK) {
        return append_pieces(&call, handle);
    }
    if (status != LUA_ERRRUN || lua_type(L, -1) != LUA_TSTRING ||
        strstr(lua_tostring(L, -1), "scal: ") != NULL) {
        raise_again(L);
    }
    static const char tag[] = "bad argument ";
    const char *cause = lua_tostring(L, -1);
    bool repeats_tag = strncmp(cause, tag, strlen(tag)) == 0;
    raise_error(L, SCAL_BAD_ARGUMENT, "%s", repeats_tag ? cause + strlen(tag) : cause);
}

static void push_operand(lua_State *L, struct runtime *runtime, int index) {
    const struct handle *handle = handle_test(L, runtime, index);
    scal_kind kind = 0;
    if (handle != NULL) {
        raise_unless_ok(L, scal_kind_of(handle_container(handle), &kind));
    }
    if (kind == SCAL_STRING) {
        scal_value text;
        raise_unless_ok(L, scal_sub(handle_container(handle), 0, SCAL_NO_INDEX, &text));
        push_value(L, runtime, &text);
    } else if (lua_isstring(L, index)) {
        lua_pushvalue(L, index);
    } else {
        raise_type(L, index, "the operator ..", "a string or a number");
    }
}

int string_concatenate(lua_State *L) {
    lua_settop(L, 2);
    push_operand(L, runtime_of(L), 1);
    push_operand(L, runtime_of(L), 2);
    lua_concat(L, 2);
    return 1;
}
