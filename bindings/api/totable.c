/* A deep copy into Lua tables. Every new table can run finalizers, so each container on the way
 * down is held; and the whole runs protected, so that an error leaves none of them held. */
#include "api/functions.h"
#include "runtime/argument.h"
#include "runtime/push.h"

#include <limits.h>

enum { SLOTS_PER_LEVEL = 8 };

struct descent {
    struct runtime *runtime;
    size_t depth;
    size_t count;
    scal_container held[2 * SCAL_MAX_DEPTH + 1]; /* a key and a value for each level */
};

enum layout { LAYOUT_LIST, LAYOUT_KEYS, LAYOUT_ENTRIES, LAYOUT_PAIRS };

static enum layout layout_of(scal_kind kind) {
    switch (kind) {
    case SCAL_MAP:
    case SCAL_UNORDERED_MAP: return LAYOUT_ENTRIES;
    case SCAL_MULTIMAP:
    case SCAL_UNORDERED_MULTIMAP: return LAYOUT_PAIRS;
    case SCAL_SET:
    case SCAL_MULTISET:
    case SCAL_UNORDERED_SET:
    case SCAL_UNORDERED_MULTISET: return LAYOUT_KEYS;
    default: return LAYOUT_LIST;
    }
}

static void push_table(lua_State *L, struct descent *descent, const scal_container *container);

static void hold(lua_State *L, struct descent *descent, const scal_value *value) {
    if (value->type == SCAL_VALUE_CONTAINER) {
        raise_unless_ok(L, scal_hold(&value->as.container, &descent->held[descent->count]));
        descent->count++;
    }
}

static void release_down_to(struct descent *descent, size_t count) {
    while (descent->count > count) {
        scal_release(&descent->held[--descent->count]);
    }
}

/* A container among these has been held. */
static void push_deep(lua_State *L, struct descent *descent, const scal_value *value) {
    if (value->type == SCAL_VALUE_CONTAINER) {
        push_table(L, descent, &value->as.container);
    } else {
        push_value(L, descent->runtime, value);
    }
}

static void push_deep_pair(lua_State *L, struct descent *descent, const scal_entry *entry) {
    if (entry->value.type == SCAL_VALUE_CONTAINER) {
        push_deep(L, descent, &entry->key);
        push_deep(L, descent, &entry->value);
    } else if (entry->key.type == SCAL_VALUE_CONTAINER) {
        push_deep(L, descent, &entry->value);
        push_deep(L, descent, &entry->key);
        lua_insert(L, -2);
    } else {
        push_pair(L, descent->runtime, &entry->key, &entry->value);
    }
}

static void store_entry(lua_State *L, struct descent *descent, enum layout layout,
                        const scal_entry *entry, lua_Integer position) {
    if (layout == LAYOUT_LIST || layout == LAYOUT_KEYS) {
        push_deep(L, descent, layout == LAYOUT_KEYS ? &entry->key : &entry->value);
        lua_rawseti(L, -2, position);
        return;
    }
    push_deep_pair(L, descent, entry);
    if (layout == LAYOUT_ENTRIES) {
        lua_rawset(L, -3);
        return;
    }
    lua_createtable(L, 2, 0);
    lua_insert(L, -3);
    lua_rawseti(L, -3, 2);
    lua_rawseti(L, -2, 1);
    lua_rawseti(L, -2, position);
}

static void push_table(lua_State *L, struct descent *descent, const scal_container *container) {
    scal_kind kind = 0;
    size_t size = 0;
    scal_entry entry;
    scal_iterator iterator;
    raise_unless_ok(L, scal_kind_of(container, &kind));
    if (kind == SCAL_STRING) {
        raise_unless_ok(L, scal_sub(container, 0, SCAL_NO_INDEX, &entry.value));
        push_value(L, descent->runtime, &entry.value);
        return;
    }
    /* Only finalizers that keep nesting can get this far down. */
    if (++descent->depth > SCAL_MAX_DEPTH) {
        raise_error(L, SCAL_TOO_DEEP, "containers nest at most %d levels", SCAL_MAX_DEPTH);
    }
    luaL_checkstack(L, SLOTS_PER_LEVEL, NULL);
    raise_unless_ok(L, scal_size(container, &size));
    enum layout layout = layout_of(kind);
    int room = (int)size_min(size, INT_MAX);
    lua_createtable(L, layout == LAYOUT_ENTRIES ? 0 : room, layout == LAYOUT_ENTRIES ? room : 0);
    raise_unless_ok(L, scal_iterate(container, &iterator));
    for (lua_Integer position = 1;; position++) {
        raise_unless_ok(L, scal_next(container, &iterator, &entry));
        if (entry.key.type == SCAL_VALUE_NIL) {
            break;
        }
        size_t count = descent->count;
        hold(L, descent, &entry.key);
        hold(L, descent, &entry.value);
        store_entry(L, descent, layout, &entry, position);
        release_down_to(descent, count);
    }
    descent->depth--;
}

static int convert(lua_State *L) {
    struct descent *descent = lua_touserdata(L, 1);
    push_table(L, descent, &descent->held[0]);
    return 1;
}

int container_totable(lua_State *L) {
    struct call call = call_begin(L, "totable");
    struct descent descent;
    descent.runtime = call.runtime;
    descent.depth = descent.count = 0;
    scal_value root = scal_nested(argument_container(&call, 1));
    hold(L, &descent, &root);
    bool is_converted = call_protected(L, convert, &descent, 0, 1);
    release_down_to(&descent, 0);
    if (!is_converted) {
        raise_again(L);
    }
    return 1;
}
