/* Reading and writing by key: the hot paths. */
#include "api/functions.h"
#include "runtime/argument.h"
#include "runtime/push.h"
#include "runtime/read.h"

enum { KEYS_AT_ONCE = 8 };

static ALWAYS_INLINE const struct handle *receiver(lua_State *L, const char *name) {
    const struct handle *handle = handle_test_receiver(L);
    if (UNLIKELY(handle == NULL)) {
        raise_type(L, 1, name, "a container");
    }
    return handle;
}

static bool keys_are_data(scal_kind kind) { return kind == SCAL_MAP || kind == SCAL_UNORDERED_MAP; }

static bool has_methods(const scal_container *container, scal_string name) {
    scal_kind kind = 0;
    if (LIKELY(scal_kind_of(container, &kind) == SCAL_OK)) {
        return !keys_are_data(kind);
    }
    /* Closing is the one thing that is harmless on a container that has ended. */
    return !keys_are_data(scal_last_kind(container)) && strcmp(name.bytes, "close") == 0;
}

static bool push_method(lua_State *L, const struct runtime *runtime) {
    push_from_registry(L, runtime->methods);
    lua_pushvalue(L, 2);
    return lua_rawget(L, -2) != LUA_TNIL;
}

static NOINLINE int index_by_any_key(lua_State *L, const struct handle *handle) {
    struct call call = call_begin_in(L, handle->runtime, "__index");
    struct reference storage;
    scal_value key;
    scal_value value;
    do {
        read_into(L, 2, &storage, &key);
        if (key.type == SCAL_VALUE_STRING && has_methods(handle_container(handle), key.as.string) &&
            push_method(L, call.runtime)) {
            return 1;
        }
        call_enter(&call);
    } while (call_retries(&call, scal_get(handle_container(handle), key, &value)));
    push_value(L, call.runtime, &value);
    return 1;
}

static NOINLINE int index_by_integer(lua_State *L, const struct handle *handle, lua_Integer key) {
    struct call call = call_begin_in(L, handle->runtime, "__index");
    scal_value value;
    do {
        call_enter(&call);
    } while (call_retries(&call, scal_get(handle_container(handle), scal_integer(key), &value)));
    push_value(L, call.runtime, &value);
    return 1;
}

/* Asks the cache for a key that may be a string. Done first of all, that overlaps the cache misses
 * of the call before. */
static ALWAYS_INLINE void prefetch_key(lua_State *L) {
    enum { HEADER_AND_A_NAME = 48 };
    uintptr_t start = (uintptr_t)lua_topointer(L, 2);
    if (start != 0) {
        __builtin_prefetch((const void *)start);
        __builtin_prefetch((const void *)(start + HEADER_AND_A_NAME));
    }
}

static NOINLINE FLATTEN int index_by_other_key(lua_State *L) {
    prefetch_key(L);
    const struct handle *handle = receiver(L, "__index");
    const scal_container *container = handle_container(handle);
    scal_value key;
    scal_value value;
    if (lua_type(L, 2) != LUA_TSTRING || !keys_are_data(scal_last_kind(container))) {
        return index_by_any_key(L, handle);
    }
    read_typed(L, 2, LUA_TSTRING, NULL, &key);
    if (!scal_try_get(container, &key, &value)) {
        return index_by_any_key(L, handle);
    }
    push_value(L, handle->runtime, &value);
    return 1;
}

FLATTEN int container_index(lua_State *L) {
    if (!lua_isinteger(L, 2)) {
        return index_by_other_key(L);
    }
    const struct handle *handle = receiver(L, "__index");
    scal_value key = scal_integer(lua_tointeger(L, 2));
    scal_value value;
    if (!scal_try_get(handle_container(handle), &key, &value)) {
        return index_by_integer(L, handle, key.as.integer);
    }
    push_value(L, handle->runtime, &value);
    return 1;
}

int container_newindex(lua_State *L) {
    prefetch_key(L);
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

/* Reads keys from `first` on, and returns how many. A container among them is left to start the
 * next batch: a callback of an earlier step could end it. */
static ALWAYS_INLINE int read_keys(lua_State *L, int first, int last, scal_value *keys,
                                   struct reference *storage) {
    int count = 0;
    for (; count < KEYS_AT_ONCE && first + count <= last; count++) {
        read_into(L, first + count, &storage[count], &keys[count]);
        if (UNLIKELY(keys[count].type == SCAL_VALUE_CONTAINER) && count != 0) {
            break;
        }
    }
    return count;
}

static ALWAYS_INLINE scal_status follow_path(lua_State *L, const scal_container *container,
                                             int last, scal_value *value) {
    scal_value keys[KEYS_AT_ONCE];
    struct reference storage[KEYS_AT_ONCE];
    scal_container reached;
    for (int first = 2;; container = &reached) {
        int count = read_keys(L, first, last, keys, storage);
        TRY(scal_get_path(container, keys, (size_t)count, value));
        first += count;
        if (LIKELY(first > last)) {
            return SCAL_OK;
        }
        if (value->type != SCAL_VALUE_CONTAINER) {
            *value = scal_nil();
            return SCAL_OK;
        }
        reached = value->as.container;
    }
}

static NOINLINE int get_by_any_path(lua_State *L, const struct handle *handle, int last) {
    struct call call = call_begin_in(L, handle->runtime, "get");
    scal_value value;
    do {
        call_enter(&call);
    } while (call_retries(&call, follow_path(L, handle_container(handle), last, &value)));
    push_value(L, call.runtime, &value);
    return 1;
}

static ALWAYS_INLINE bool try_step(lua_State *L, int index, const scal_container *container,
                                   scal_value *value) {
    scal_value key;
    int type = lua_type(L, index);
    if (type == LUA_TSTRING) {
        key.type = SCAL_VALUE_STRING;
        key.as.string.bytes = lua_tolstring(L, index, &key.as.string.length);
        return scal_try_get(container, &key, value);
    }
    int is_whole = 0;
    key.type = SCAL_VALUE_INTEGER;
    key.as.integer = lua_tointegerx(L, index, &is_whole);
    return is_whole && scal_try_get(container, &key, value);
}

FLATTEN int container_get(lua_State *L) {
    struct call call = call_begin(L, "get");
    int last = lua_gettop(L);
    /* As argument_handle(), but for the cost of popping the metatable. */
    if (UNLIKELY(!lua_getmetatable(L, 1) || !is_handle_type(metatable_type(L, call.runtime)))) {
        raise_type(L, 1, call.name, "a container");
    }
    const struct handle *handle = lua_touserdata(L, 1);
    scal_container reached = *handle_container(handle);
    scal_value value;
    for (int index = 2; index <= last && try_step(L, index, &reached, &value); index++) {
        if (index == last) {
            push_value(L, call.runtime, &value);
            return 1;
        }
        if (value.type != SCAL_VALUE_CONTAINER) {
            break;
        }
        reached = value.as.container;
    }
    return get_by_any_path(L, handle, last);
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

static scal_status find_entry(lua_State *L, const scal_container *map, scal_value *value) {
    struct reference storage;
    scal_kind kind = 0;
    *value = scal_nil();
    TRY(scal_kind_of(map, &kind));
    return keys_are_data(kind) ? scal_get(map, read_value(L, 2, &storage), value) : SCAL_OK;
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
    } while (call_retries(&call, find_entry(L, handle_container(map), &value)));
    if (value.type == SCAL_VALUE_NIL) {
        return emplace_absent(&call, map);
    }
    push_value(L, call.runtime, &value);
    return 1;
}
