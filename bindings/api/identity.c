/* What a container is, whether it equals another, and how it ends or is handed over. */
#include "api/functions.h"
#include "runtime/argument.h"

int container_kind(lua_State *L) {
    const struct handle *handle = handle_test(L, runtime_of(L), 1);
    scal_kind kind = 0;
    if (handle != NULL) {
        raise_unless_ok(L, scal_kind_of(handle_container(handle), &kind));
    }
    lua_pushstring(L, scal_kind_name(kind));
    return 1;
}

int container_equal(lua_State *L) {
    struct call call = call_begin(L, "__eq");
    const struct handle *left = handle_test(L, call.runtime, 1);
    const struct handle *right = handle_test(L, call.runtime, 2);
    bool equal = false;
    if (left != NULL && right != NULL) {
        do {
            call_enter(&call);
        } while (call_retries(&call,
                              scal_equal(handle_container(left), handle_container(right), &equal)));
    }
    lua_pushboolean(L, equal);
    return 1;
}

int container_close(lua_State *L) {
    struct call call = call_begin(L, "close");
    raise_unless_ok(L, handle_close(argument_handle(&call, 1)));
    return call_end(&call, 0);
}

/* Pushes a userdata that only marks the first argument, and has it as its user value. */
static int push_marker(const struct call *call, enum userdata_type type) {
    userdata_push(call->L, call->runtime, type, 0, 1);
    lua_pushvalue(call->L, 1);
    lua_setiuservalue(call->L, -2, 1);
    return 1;
}

int container_give(lua_State *L) {
    struct call call = call_begin(L, "give");
    raise_unless_ok(L, scal_check(argument_container(&call, 1)));
    return push_marker(&call, USERDATA_GIVE);
}

int table_ref(lua_State *L) {
    struct call call = call_begin(L, "ref");
    if (!lua_istable(L, 1)) {
        raise_type(L, 1, call.name, "a table");
    }
    return push_marker(&call, USERDATA_REF);
}
