/* Reading and writing by key: the hot paths.
 *
 * Each read makes one quick try, scal_try_get(), which serves the commonest containers and keys
 * with no callback and no way to fail. It takes over a third off the benchmark's rows `v[i]` and
 * `scal.get`. When it declines, a general path handles everything. */
#include "api/functions.h"
#include "runtime/argument.h"
#include "runtime/push.h"
#include "runtime/read.h"

enum { FIRST_KEY = 2 };

static ALWAYS_INLINE const struct handle *receiver(lua_State *L, const char *name) {
    const struct handle *handle = handle_test_receiver(L);
    if (UNLIKELY(handle == NULL)) {
        raise_type(L, 1, name, "a container");
    }
    return handle;
}

/* Reads a string, or a number with an integer's value; for any other key, gives nil and false.
 * Unlike read_value(), it sets only what scal_try_get() looks at. */
static ALWAYS_INLINE bool read_plain_key(lua_State *L, int index, scal_value *key) {
    if (lua_type(L, index) == LUA_TSTRING) {
        key->type = SCAL_VALUE_STRING;
        key->as.string.bytes = lua_tolstring(L, index, &key->as.string.length);
        return true;
    }
    int is_whole = 0;
    key->as.integer = lua_tointegerx(L, index, &is_whole);
    key->type = is_whole ? SCAL_VALUE_INTEGER : SCAL_VALUE_NIL;
    return is_whole;
}

static ALWAYS_INLINE int methods_of(const struct handle *handle, scal_kind kind) {
    ASSERT(kind < (scal_kind)KIND_LIMIT);
    return handle->runtime->methods_by_kind[kind];
}

/* Pushes the method that the key names, if the container has one. */
static bool push_method(lua_State *L, const struct handle *handle, const char *name) {
    const scal_container *container = handle_container(handle);
    scal_kind kind = 0;
    if (UNLIKELY(scal_kind_of(container, &kind) != SCAL_OK)) {
        /* Closing is the one thing that is harmless on a container that has ended. */
        if (strcmp(name, "close") != 0) {
            return false;
        }
        kind = scal_last_kind(container);
    }
    if (methods_of(handle, kind) == NO_METHODS) {
        return false;
    }
    push_from_registry(L, methods_of(handle, kind));
    lua_pushvalue(L, FIRST_KEY);
    return lua_rawget(L, -2) != LUA_TNIL;
}

/* `plain` is what read_plain_key() made of the key. */
static NOINLINE int index_in_general(lua_State *L, const struct handle *handle,
                                     const scal_value *plain) {
    if (plain->type == SCAL_VALUE_STRING && push_method(L, handle, plain->as.string.bytes)) {
        return 1;
    }
    struct call call = call_begin_in(L, handle->runtime, "__index");
    struct reference storage;
    scal_value key;
    scal_value value;
    do {
        key = plain->type == SCAL_VALUE_INTEGER ? scal_integer(plain->as.integer)
                                                : read_value(L, FIRST_KEY, &storage);
        call_enter(&call);
    } while (call_retries(&call, scal_get(handle_container(handle), key, &value)));
    push_value(L, call.runtime, &value);
    return 1;
}

FLATTEN int container_index(lua_State *L) {
    const struct handle *handle = receiver(L, "__index");
    const scal_container *container = handle_container(handle);
    scal_value key;
    scal_value value;
    bool is_plain = read_plain_key(L, FIRST_KEY, &key);
    bool may_name_method = key.type == SCAL_VALUE_STRING &&
                           methods_of(handle, scal_last_kind(container)) != NO_METHODS;
    if (!is_plain || may_name_method || !scal_try_get(container, &key, &value)) {
        return index_in_general(L, handle, &key);
    }
    push_value(L, handle->runtime, &value);
    return 1;
}

int container_newindex(lua_State *L) {
    const struct handle *handle = receiver(L, "__newindex");
    struct call call = call_begin_in(L, handle->runtime, "__newindex");
    struct reference storage[2];
    scal_value key;
    scal_value value;
    do {
        key = read_value(L, 2, &storage[0]);
        value = read_value(L, 3, &storage[1]);
        call_enter(&call);
    } while (call_retries(&call, scal_set(handle_container(handle), key, value)));
    return call_end(&call, 0);
}

int container_length(lua_State *L) {
    size_t size = 0;
    raise_unless_ok(L, scal_size(handle_container(receiver(L, "__len")), &size));
    lua_pushinteger(L, (lua_Integer)size);
    return 1;
}

static scal_status follow_path(lua_State *L, const scal_container *container, int last,
                               scal_value *value) {
    *value = scal_nested(container);
    if (last < FIRST_KEY) {
        return scal_check(container);
    }
    for (int index = FIRST_KEY; index <= last; index++) {
        if (value->type != SCAL_VALUE_CONTAINER) {
            *value = scal_nil();
            break;
        }
        /* Each key is read just before its step: a callback of an earlier step could end it. */
        struct reference storage;
        scal_container reached = value->as.container;
        TRY(scal_get(&reached, read_value(L, index, &storage), value));
    }
    return SCAL_OK;
}

/* Pushes what lies under the keys on the stack, up to the index `last`. */
static NOINLINE int get_in_general(lua_State *L, const struct handle *handle, int last) {
    struct call call = call_begin_in(L, handle->runtime, "get");
    scal_value value;
    do {
        call_enter(&call);
    } while (call_retries(&call, follow_path(L, handle_container(handle), last, &value)));
    push_value(L, call.runtime, &value);
    return 1;
}

FLATTEN int container_get(lua_State *L) {
    struct call call = call_begin(L, "get");
    int last = lua_gettop(L);
    const struct handle *handle = argument_handle(&call, 1);
    scal_container reached = *handle_container(handle);
    scal_value key;
    scal_value value;
    for (int index = FIRST_KEY; index <= last; index++) {
        if (!read_plain_key(L, index, &key) || !scal_try_get(&reached, &key, &value)) {
            break;
        }
        if (index == last) {
            push_value(L, call.runtime, &value);
            return 1;
        }
        if (value.type != SCAL_VALUE_CONTAINER) {
            break;
        }
        reached = value.as.container;
    }
    return get_in_general(L, handle, last);
}

/* The length of a text that was found in a string, so that find can give its end too. */
static size_t length_found(const scal_container *container, const scal_value *wanted) {
    size_t length = SCAL_NO_INDEX;
    if (scal_last_kind(container) == SCAL_STRING && wanted->type == SCAL_VALUE_STRING) {
        length = wanted->as.string.length;
    } else if (scal_last_kind(container) == SCAL_STRING && wanted->type == SCAL_VALUE_CONTAINER) {
        (void)scal_size(&wanted->as.container, &length);
    }
    return length;
}

int container_find(lua_State *L) {
    struct call call = call_begin(L, "find");
    const scal_container *container = NULL;
    struct reference storage;
    scal_value wanted;
    scal_value key;
    size_t from = 0;
    do {
        container = argument_container(&call, 1);
        wanted = read_value(L, 2, &storage);
        from = argument_from(&call, 3, container);
        call_enter(&call);
    } while (call_retries(&call, scal_find(container, wanted, from, &key)));
    size_t length = length_found(container, &wanted);
    push_value(L, call.runtime, &key);
    if (key.type == SCAL_VALUE_NIL || length == SCAL_NO_INDEX) {
        return 1;
    }
    lua_pushinteger(L, key.as.integer + (lua_Integer)length - 1);
    return 2;
}

/* Looks only in a plain map, which is the kind with no methods. scal_emplace() refuses the rest. */
static scal_status find_entry(lua_State *L, const struct handle *handle, scal_value *value) {
    const scal_container *map = handle_container(handle);
    struct reference storage;
    scal_kind kind = 0;
    *value = scal_nil();
    TRY(scal_kind_of(map, &kind));
    return methods_of(handle, kind) == NO_METHODS ? scal_get(map, read_value(L, 2, &storage), value)
                                                  : SCAL_OK;
}

/* The result is made ready first, so that nothing can fail once the entry is in. */
static NOINLINE int emplace_absent(struct call *call, const struct handle *map) {
    enum { KEY = 2, INIT, RESULT };
    lua_State *L = call->L;
    struct reference storage[2];
    scal_value key;
    scal_value value;
    lua_settop(L, INIT);
    scal_value init = read_value(L, INIT, &storage[1]);
    bool is_nested = init.type == SCAL_VALUE_TABLE || init.type == SCAL_VALUE_CONTAINER;
    scal_container *held = is_nested ? handle_prepare(L, call->runtime) : NULL;
    do {
        key = read_value(L, KEY, &storage[0]);
        init = read_value(L, INIT, &storage[1]);
        call_enter(call);
    } while (call_retries(call, scal_emplace(handle_container(map), key, init, &value)));
    if (held != NULL && value.type == SCAL_VALUE_CONTAINER) {
        raise_unless_ok(L, scal_hold(&value.as.container, held));
        handle_complete(L, RESULT);
        lua_settop(L, RESULT);
    } else if (init.type == SCAL_VALUE_STRING) {
        lua_settop(L, INIT);
    } else {
        push_value(L, call->runtime, &value);
    }
    return call_end(call, 1);
}

int map_emplace(lua_State *L) {
    struct call call = call_begin(L, "emplace");
    const struct handle *map = argument_handle(&call, 1);
    scal_value value;
    do {
        call_enter(&call);
    } while (call_retries(&call, find_entry(L, map, &value)));
    if (value.type == SCAL_VALUE_NIL) {
        return emplace_absent(&call, map);
    }
    push_value(L, call.runtime, &value);
    return 1;
}
