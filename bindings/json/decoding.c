#include "json/decoding.h"

#include "runtime/push.h"
#include "json/functions.h"

static bool is_text(lua_State *L, const struct runtime *runtime, int index) {
    const struct handle *handle = handle_test(L, runtime, index);
    return handle != NULL ? scal_last_kind(&handle->container) == SCAL_STRING
                          : lua_type(L, index) == LUA_TSTRING;
}

/* Whether the arguments are all four results of io.lines, or of something like it. */
static bool has_closing_value(lua_State *L) {
    if (!lua_isfunction(L, SOURCE_SLOT) || lua_gettop(L) < CLOSING_SLOT ||
        luaL_getmetafield(L, CLOSING_SLOT, "__close") == LUA_TNIL) {
        return false;
    }
    lua_pop(L, 1);
    return true;
}

void decoding_arrange(const struct call *call) {
    lua_State *L = call->L;
    if (!lua_isfunction(L, SOURCE_SLOT) && !is_text(L, call->runtime, SOURCE_SLOT)) {
        raise_type(L, SOURCE_SLOT, call->name, "a string, or a function that returns pieces");
    }
    if (lua_istable(L, TARGET_SLOT)) {
        json_refuse_surplus(call, TARGET_SLOT);
        lua_settop(L, TARGET_SLOT);
        lua_pushnil(L);
        lua_insert(L, TARGET_SLOT);
    }
    json_refuse_surplus(call, has_closing_value(L) ? CLOSING_SLOT : OPTIONS_SLOT);
    lua_settop(L, CLOSING_SLOT);
}

scal_allocator *decoding_target(const struct call *call, int index) {
    runtime_check(call->L, call->runtime);
    return lua_isnil(call->L, index) ? scal_resource_allocator(call->runtime->heap)
                                     : argument_allocator(call, index);
}

scal_status decoding_text(lua_State *L, const struct runtime *runtime, int index,
                          scal_string *text) {
    const struct handle *handle = handle_test(L, runtime, index);
    if (handle == NULL) {
        text->bytes = lua_tolstring(L, index, &text->length);
        return SCAL_OK;
    }
    scal_value bytes;
    TRY(scal_sub(handle_container(handle), 0, SCAL_NO_INDEX, &bytes));
    *text = bytes.as.string;
    return SCAL_OK;
}

/* Gets the runtime and the reader function, and returns a Lua string or nil. */
static int call_reader(lua_State *L) {
    enum { PIECE = 2 };
    const struct runtime *runtime = lua_touserdata(L, 1);
    lua_call(L, 0, 1);
    if (lua_isnil(L, PIECE) || lua_type(L, PIECE) == LUA_TSTRING) {
        return 1;
    }
    if (!is_text(L, runtime, PIECE)) {
        raise_type(L, PIECE, "the source function", "to return a string or nil");
    }
    /* A string container could change while its bytes are in use. */
    scal_string text;
    raise_unless_ok(L, decoding_text(L, runtime, PIECE, &text));
    lua_pushlstring(L, text.bytes, text.length);
    return 1;
}

scal_status decoding_call_reader(lua_State *L, struct runtime *runtime, int function, int anchor,
                                 scal_string *piece) {
    lua_pushvalue(L, function);
    TRY(json_call_back(L, runtime, call_reader, runtime, 1));
    lua_replace(L, anchor);
    piece->bytes = lua_tolstring(L, anchor, &piece->length);
    return SCAL_OK;
}

void decoding_push(const struct call *call, const scal_json_document *document, int handle,
                   scal_container *held) {
    *held = document->held;
    if (document->value.type == SCAL_VALUE_CONTAINER) {
        handle_complete(call->L, handle);
        lua_pushvalue(call->L, handle);
    } else {
        push_value(call->L, call->runtime, &document->value);
        scal_release(held);
    }
}
