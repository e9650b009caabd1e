#include "runtime/callback.h"

#include "runtime/error.h"
#include "runtime/protect.h"
#include "runtime/push.h"
#include "runtime/read.h"
#include "runtime/userdata.h"

/* One call of a Lua callback. */
struct invocation {
    struct runtime *runtime;
    enum callback_role role;
    scal_value arguments[2];
    struct reference on_stack[2];
    uint64_t result;
};

/* The stack of invoke(): the invocation, the function, then the arguments that are references. */
enum { FUNCTION_SLOT = 2 };

static uint64_t hash_of_result(lua_State *L) {
    struct reference unused;
    scal_value result = read_value(L, lua_gettop(L), &unused);
    if (result.type == SCAL_VALUE_FLOAT) {
        /* A float with an integer's value must hash as that integer, as in `2^k` against `1 << k`.
         */
        int is_whole = 0;
        lua_Integer whole = lua_tointegerx(L, -1, &is_whole);
        return (uint64_t)(is_whole ? whole : result.as.integer);
    }
    if (result.type != SCAL_VALUE_INTEGER) {
        raise_type(L, -1, "the result of 'hash'", "to be a number");
    }
    return (uint64_t)result.as.integer;
}

static int invoke(lua_State *L) {
    struct invocation *invocation = lua_touserdata(L, 1);
    const scal_value *arguments = invocation->arguments;
    lua_pushvalue(L, FUNCTION_SLOT);
    if (invocation->role == CALLBACK_HASH) {
        push_value(L, invocation->runtime, &arguments[0]);
        lua_call(L, 1, 1);
        invocation->result = hash_of_result(L);
    } else {
        push_pair(L, invocation->runtime, &arguments[0], &arguments[1]);
        lua_call(L, 2, 1);
        invocation->result = (uint64_t)lua_toboolean(L, -1);
    }
    return 0;
}

/* A reference to a slot of the caller's stack would mean another slot inside invoke(), so its value
 * is passed along. Returns how many were. */
static int pass_references(lua_State *L, struct invocation *invocation) {
    int passed = 0;
    for (size_t index = 0; index < COUNT_OF(invocation->arguments); index++) {
        const struct reference *reference = reference_in(&invocation->arguments[index]);
        if (reference != NULL && !reference_is_kept(reference)) {
            lua_pushvalue(reference->thread, reference->index);
            lua_xmove(reference->thread, L, 1);
            invocation->on_stack[index] = (struct reference){L, FUNCTION_SLOT + ++passed};
            invocation->arguments[index].as.object.address = &invocation->on_stack[index];
        }
    }
    return passed;
}

scal_status callback_fail(lua_State *L, struct runtime *runtime) {
    /* Lua marks a refused yield by nothing but its message, which has no position before it. */
    const char *refused_yield = L == runtime->main_thread
                                    ? "attempt to yield from outside a coroutine"
                                    : "attempt to yield across a C-call boundary";
    const char *message = lua_type(L, -1) == LUA_TSTRING ? lua_tostring(L, -1) : "no message";
    scal_status status = SCAL_CALLBACK_FAILED;
    if (strcmp(message, refused_yield) == 0) {
        status = scal_fail(SCAL_BAD_ARGUMENT, "a callback cannot yield (%s)", message);
    } else {
        (void)scal_fail(status, "a Lua callback failed: %s", message);
    }
    runtime->has_callback_error = status == SCAL_CALLBACK_FAILED && runtime->running != NULL;
    if (runtime->has_callback_error) {
        lua_xmove(L, runtime->side_thread, 1);
        lua_replace(runtime->side_thread, SIDE_ERROR);
    } else {
        lua_pop(L, 1);
    }
    return status;
}

static scal_status call_lua(const struct reference *function, struct invocation *invocation) {
    struct runtime *runtime = reference_runtime(function);
    lua_State *L = runtime->running != NULL ? runtime->running : runtime->main_thread;
    invocation->runtime = runtime;
    /* Growing the stack later, in the call, could run finalizers before the arguments are safe. */
    if (!lua_checkstack(L, 2 * LUA_MINSTACK)) {
        return scal_fail(SCAL_NO_MEMORY, "Lua has no stack left for a callback");
    }
    TRY(reference_push(L, runtime, function));
    int passed = pass_references(L, invocation);
    return call_protected(L, invoke, invocation, 1 + passed, 0) ? SCAL_OK
                                                                : callback_fail(L, runtime);
}

static scal_status run(const struct callback *callback, enum callback_role role,
                       const scal_value *left, const scal_value *right, uint64_t *result) {
    if (callback->function.reference.thread == NULL) {
        return scal_fail(SCAL_RELEASED,
                         "this callback belonged to a Lua state that has been closed");
    }
    if (callback->native != NULL) {
        const scal_value *values[] = {left, right};
        return callback->native->call(callback->native, role, values, result);
    }
    struct invocation invocation = {.role = role,
                                    .arguments = {*left, right != NULL ? *right : scal_nil()}};
    scal_status status = call_lua(&callback->function.reference, &invocation);
    *result = invocation.result;
    return status;
}

static scal_status run_predicate(const struct callback *callback, enum callback_role role,
                                 const scal_value *left, const scal_value *right, bool *result) {
    uint64_t answer = 0;
    TRY(run(callback, role, left, right, &answer));
    *result = answer != 0;
    return SCAL_OK;
}

scal_status callback_less(void *state, const scal_value *left, const scal_value *right,
                          bool *result) {
    const struct callbacks *callbacks = state;
    return run_predicate(&callbacks->compare_or_hash, CALLBACK_COMPARE, left, right, result);
}

scal_status callback_hash(void *state, const scal_value *key, uint64_t *hash) {
    const struct callbacks *callbacks = state;
    return run(&callbacks->compare_or_hash, CALLBACK_HASH, key, NULL, hash);
}

scal_status callback_equal(void *state, const scal_value *left, const scal_value *right,
                           bool *result) {
    const struct callbacks *callbacks = state;
    return run_predicate(&callbacks->equal, CALLBACK_EQUAL, left, right, result);
}

bool callback_push_error(lua_State *L, struct runtime *runtime) {
    if (!runtime->has_callback_error) {
        return false;
    }
    runtime->has_callback_error = false;
    lua_pushnil(runtime->side_thread);
    lua_insert(runtime->side_thread, SIDE_ERROR);
    lua_xmove(runtime->side_thread, L, 1);
    return true;
}

bool callback_read(lua_State *L, const struct runtime *runtime, int index, enum callback_role role,
                   struct callback *callback) {
    callback->function.reference = (struct reference){L, index};
    callback->native = userdata_test(L, runtime, index, USERDATA_NATIVE);
    if (callback->native != NULL) {
        raise_unless_ok(L, callback->native->check(callback->native, role));
    }
    return callback->native != NULL || lua_isfunction(L, index);
}

static void destroy_callbacks(void *object) {
    struct callbacks *callbacks = object;
    reference_drop(&callbacks->compare_or_hash.function);
    reference_drop(&callbacks->equal.function);
}

static scal_status copy_callback(struct callback *copy, const struct callback *source) {
    copy->native = source->native;
    return reference_keep(&copy->function, &source->function.reference);
}

static scal_status copy_callbacks(void *object, const void *source, scal_allocator *allocator) {
    (void)allocator;
    struct callbacks *copy = object;
    const struct callbacks *original = source;
    TRY(copy_callback(&copy->compare_or_hash, &original->compare_or_hash));
    scal_status status = copy_callback(&copy->equal, &original->equal);
    if (status != SCAL_OK) {
        destroy_callbacks(copy);
    }
    return status;
}

const scal_type callbacks_type = {
    .name = "Lua callbacks",
    .size = sizeof(struct callbacks),
    .copy = copy_callbacks,
    .destroy = destroy_callbacks,
};
