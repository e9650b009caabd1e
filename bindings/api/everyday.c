/* The functions of swig/everyday.i whose arguments SWIG cannot express. */
#include "api/functions.h"
#include "runtime/read.h"

enum { KEYS_ON_STACK = 8 };

int container_store(lua_State *L) {
    struct call call = call_begin(L, "store");
    const struct handle *handle = argument_handle(&call, 1);
    int last = lua_gettop(L);
    if (last < 3) {
        raise_error(L, SCAL_BAD_ARGUMENT, "store needs at least one key, and then a value");
    }
    size_t length = (size_t)last - 2;
    scal_value few_keys[KEYS_ON_STACK];
    struct reference few_references[KEYS_ON_STACK];
    scal_value *path = few_keys;
    struct reference *references = few_references;
    if (length > KEYS_ON_STACK) {
        path = lua_newuserdatauv(L, length * (sizeof *path + sizeof *references), 0);
        references = (struct reference *)(path + length);
    }
    struct reference storage;
    scal_value value;
    do {
        for (size_t step = 0; step < length; step++) {
            path[step] = read_value(L, 2 + (int)step, &references[step]);
        }
        value = read_value(L, last, &storage);
        call_enter(&call);
    } while (call_retries(&call, scal_set_path(handle_container(handle), path, length, value)));
    return call_end(&call, 0);
}

int container_same(lua_State *L) {
    struct call call = call_begin(L, "same");
    const scal_container *left = argument_container(&call, 1);
    const scal_container *right = argument_container(&call, 2);
    argument_refuse_surplus(&call, 2);
    raise_unless_ok(L, scal_check(left));
    raise_unless_ok(L, scal_check(right));
    lua_pushboolean(L, scal_same(left, right));
    return 1;
}

static bool is_position(lua_State *L, int index) {
    return lua_isnoneornil(L, index) || lua_type(L, index) == LUA_TNUMBER;
}

/* A hashed kind has no ranges. But given positions, an unordered_map may become a vector.
 */
static bool takes_keys(lua_State *L, const scal_container *container) {
    unsigned traits = scal_kind_traits(scal_last_kind(container));
    return (traits & SCAL_IS_SORTED) != 0 ||
           ((traits & SCAL_IS_HASHED) != 0 && !(is_position(L, 2) && is_position(L, 3)));
}

static scal_status erase_range(struct call *call, const scal_container *container, size_t *count) {
    raise_unless_ok(call->L, scal_check(container));
    if (takes_keys(call->L, container)) {
        struct reference storage[2];
        scal_value from = read_value(call->L, 2, &storage[0]);
        scal_value to = read_value(call->L, 3, &storage[1]);
        call_enter(call);
        return scal_erase_range(container, from, to, count);
    }
    size_t from = argument_from(call, 2, container);
    size_t to = argument_to(call, 3, container);
    call_enter(call);
    return scal_remove_range(container, from, to, count);
}

int container_erase_range(lua_State *L) {
    struct call call = call_begin(L, "erase_range");
    const struct handle *handle = argument_handle(&call, 1);
    size_t count = 0;
    argument_refuse_surplus(&call, 3);
    while (call_retries(&call, erase_range(&call, handle_container(handle), &count))) {
    }
    lua_pushinteger(L, (lua_Integer)count);
    return call_end(&call, 1);
}
