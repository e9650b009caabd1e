/* Lets the core walk Lua tables. It uses raw access only, so no Lua code runs during a walk. A walk
 * keeps its key and its value on the stack, just above `mark`. */
#include "runtime/read.h"

/* The key, the value, and what reading them pushes for a moment. */
enum { WALK_SLOTS = 6 };

_Static_assert(sizeof(((scal_table_walk *)NULL)->scratch) >= 2 * sizeof(struct reference),
               "a walk has room for a key and a value");

static lua_State *thread_of(const scal_table *table) { return (lua_State *)table->data; }

/* Counts the entries, and returns whether their keys are exactly 1..length. */
static bool count_entries(lua_State *L, int index, scal_table_walk *walk) {
    size_t length = walk->count;
    bool is_list = true;
    walk->count = 0;
    lua_pushnil(L);
    while (lua_next(L, index)) {
        lua_pop(L, 1);
        is_list =
            is_list && lua_isinteger(L, -1) && (lua_Unsigned)lua_tointeger(L, -1) - 1 < length;
        walk->count++;
    }
    return is_list && walk->count == length;
}

static scal_status open_table(const scal_table *table, scal_table_walk *walk) {
    lua_State *L = thread_of(table);
    int index = (int)table->extent;
    if (!lua_checkstack(L, WALK_SLOTS)) {
        return scal_fail(SCAL_NO_MEMORY, "Lua has no stack left to read a table");
    }
    walk->mark = (size_t)lua_gettop(L);
    walk->identity = lua_topointer(L, index);
    walk->count = (size_t)lua_rawlen(L, index);
    walk->is_list = walk->count != 0 && count_entries(L, index, walk);
    lua_pushnil(L);
    return SCAL_OK;
}

static scal_status next_entry(const scal_table *table, scal_table_walk *walk, scal_entry *entry) {
    lua_State *L = thread_of(table);
    struct reference *storage = (struct reference *)walk->scratch;
    int index = (int)table->extent;
    int key = (int)walk->mark + 1;
    if (walk->is_list && walk->position == walk->count) {
        entry->key = scal_nil();
        return SCAL_OK;
    }
    if (walk->position++ != 0) {
        lua_settop(L, key);
    }
    if (walk->is_list) {
        entry->key = scal_integer((int64_t)walk->position);
        read_typed(L, key + 1, lua_rawgeti(L, index, entry->key.as.integer), storage,
                   &entry->value);
    } else if (lua_next(L, index)) {
        read_typed(L, key, lua_type(L, key), storage + 1, &entry->key);
        read_typed(L, key + 1, lua_type(L, key + 1), storage, &entry->value);
    } else {
        entry->key = scal_nil();
    }
    return SCAL_OK;
}

static void close_table(const scal_table *table, scal_table_walk *walk) {
    lua_settop(thread_of(table), (int)walk->mark);
}

const scal_table_reader lua_table_reader = {open_table, next_entry, close_table};
