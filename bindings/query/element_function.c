/* Calling a Lua function for an element. The core never sees its error. */
#include "query/request.h"
#include "runtime/callback.h"
#include "runtime/push.h"
#include "runtime/read.h"

struct invocation {
    struct runtime *runtime;
    const scal_value *element;
};

/* The stack has the invocation and the function. */
static int invoke(lua_State *L) {
    const struct invocation *invocation = lua_touserdata(L, 1);
    push_value(L, invocation->runtime, invocation->element);
    lua_call(L, 1, 1);
    return 1;
}

scal_status element_function_call(void *state, const scal_value *element, scal_value *result) {
    struct element_function *function = state;
    lua_State *L = function->call->L;
    struct invocation invocation = {function->call->runtime, element};
    /* Growing the stack later, in the call, could run finalizers before the element is safe. */
    if (!lua_checkstack(L, 2 * LUA_MINSTACK)) {
        return scal_fail(SCAL_NO_MEMORY, "Lua has no stack left for a callback");
    }
    lua_pushvalue(L, function->function);
    if (!call_protected(L, invoke, &invocation, 1, 1)) {
        return callback_fail(L, invocation.runtime);
    }
    lua_replace(L, function->result);
    *result = read_value(L, function->result, &function->reference);
    return SCAL_OK;
}
