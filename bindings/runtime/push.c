#include "runtime/push.h"

#include "runtime/error.h"
#include "runtime/handle.h"
#include "runtime/protect.h"
#include "runtime/reference.h"

enum { COPIED_STRING_MAX = 256 };

static void push_object(lua_State *L, const struct runtime *runtime, const scal_value *value) {
    const struct reference *reference = reference_in(value);
    const char *name = value->as.object.type->name;
    if (reference == NULL) {
        raise_error(L, SCAL_BAD_ARGUMENT, "Lua cannot read the host's element type '%.60s'",
                    name != NULL ? name : "?");
    }
    raise_unless_ok(L, reference_push(L, runtime, reference));
}

void push_other(lua_State *L, struct runtime *runtime, const scal_value *value) {
    switch (value->type) {
    case SCAL_VALUE_BOOLEAN: lua_pushboolean(L, value->as.boolean); break;
    case SCAL_VALUE_POINTER: lua_pushlightuserdata(L, value->as.pointer); break;
    case SCAL_VALUE_CONTAINER: handle_push(L, runtime, &value->as.container); break;
    case SCAL_VALUE_OBJECT: push_object(L, runtime, value); break;
    default: lua_pushnil(L); break;
    }
}

/* Two values, of which the second has been made safe from finalizers. */
struct secured_pair {
    struct runtime *runtime;
    const scal_value *first;
    scal_value second;
};

static int push_secured(lua_State *L) {
    const struct secured_pair *pair = lua_touserdata(L, 1);
    push_value(L, pair->runtime, pair->first);
    push_value(L, pair->runtime, &pair->second);
    return 2;
}

static NOINLINE void secure_and_push(lua_State *L, struct runtime *runtime, const scal_value *first,
                                     const scal_value *second) {
    struct secured_pair pair = {runtime, first, *second};
    scal_container held = ended_container;
    char *copy = NULL;
    /* Growing the stack is the one way in which a call can run finalizers before it starts. */
    luaL_checkstack(L, 2 * LUA_MINSTACK, NULL);
    if (second->type == SCAL_VALUE_CONTAINER) {
        raise_unless_ok(L, scal_hold(&second->as.container, &held));
    } else {
        copy = scal_allocate(runtime->metadata, second->as.string.length, 1);
        if (copy == NULL) {
            raise_error(L, SCAL_NO_MEMORY, "%s", scal_error_message());
        }
        pair.second.as.string.bytes =
            memcpy(copy, second->as.string.bytes, second->as.string.length);
    }
    bool is_pushed = call_protected(L, push_secured, &pair, 0, 2);
    scal_release(&held);
    if (copy != NULL) {
        scal_deallocate(runtime->metadata, copy, second->as.string.length, 1);
    }
    if (!is_pushed) {
        raise_again(L);
    }
}

void push_pair(lua_State *L, struct runtime *runtime, const scal_value *first,
               const scal_value *second) {
    if (is_scalar(first) || is_scalar(second) || first->type == SCAL_VALUE_OBJECT) {
        push_value(L, runtime, first);
        push_value(L, runtime, second);
    } else if (second->type == SCAL_VALUE_OBJECT) {
        push_value(L, runtime, second);
        push_value(L, runtime, first);
        lua_insert(L, -2);
    } else if (first->type == SCAL_VALUE_STRING && first->as.string.length <= COPIED_STRING_MAX) {
        char copy[COPIED_STRING_MAX];
        memcpy(copy, first->as.string.bytes, first->as.string.length);
        push_value(L, runtime, second);
        lua_pushlstring(L, copy, first->as.string.length);
        lua_insert(L, -2);
    } else {
        secure_and_push(L, runtime, first, second);
    }
}
