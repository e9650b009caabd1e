/* The core's values as Lua values. A value points into its container, and a finalizer may change
 * that container as soon as Lua allocates; so two values go together, through push_pair(). */
#ifndef SCAL_PUSH_H
#define SCAL_PUSH_H

#include "runtime/runtime.h"

/* Whether a value points at nothing, so that pushing it allocates nothing. */
static inline bool is_scalar(const scal_value *value) {
    return value->type < SCAL_VALUE_STRING || value->type == SCAL_VALUE_POINTER;
}

NOINLINE void push_other(lua_State *L, struct runtime *runtime, const scal_value *value);

static ALWAYS_INLINE void push_value(lua_State *L, struct runtime *runtime,
                                     const scal_value *value) {
    if (value->type == SCAL_VALUE_INTEGER) {
        lua_pushinteger(L, value->as.integer);
    } else if (value->type == SCAL_VALUE_FLOAT) {
        lua_pushnumber(L, value->as.number);
    } else if (value->type == SCAL_VALUE_STRING) {
        lua_pushlstring(L, value->as.string.bytes, value->as.string.length);
    } else {
        push_other(L, runtime, value);
    }
}

void push_pair(lua_State *L, struct runtime *runtime, const scal_value *first,
               const scal_value *second);

/* Pushes a key and its value, or one nil for no entry. Returns how many that is. */
static inline int push_entry(lua_State *L, struct runtime *runtime, const scal_entry *entry) {
    if (entry->key.type == SCAL_VALUE_NIL) {
        lua_pushnil(L);
        return 1;
    }
    push_pair(L, runtime, &entry->key, &entry->value);
    return 2;
}

#endif
