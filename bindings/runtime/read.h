/* Lua values as the core sees them. Nothing here allocates or raises. */
#ifndef SCAL_READ_H
#define SCAL_READ_H

#include "runtime/reference.h"

/* Reads Lua tables: `data` is the thread, and `extent` the table's index on its stack. */
extern const scal_table_reader lua_table_reader;

NOINLINE void read_other(lua_State *L, int index, int type, struct reference *storage,
                         scal_value *value);

/* As read_value(), in place, when the Lua type is known. */
static ALWAYS_INLINE void read_typed(lua_State *L, int index, int type, struct reference *storage,
                                     scal_value *value) {
    value->transfer = SCAL_COPY;
    if (type == LUA_TSTRING) {
        value->type = SCAL_VALUE_STRING;
        value->as.string.bytes = lua_tolstring(L, index, &value->as.string.length);
    } else if (type == LUA_TNUMBER && lua_isinteger(L, index)) {
        value->type = SCAL_VALUE_INTEGER;
        value->as.integer = lua_tointeger(L, index);
    } else if (type == LUA_TNUMBER) {
        value->type = SCAL_VALUE_FLOAT;
        value->as.number = lua_tonumber(L, index);
    } else if (type == LUA_TTABLE) {
        value->type = SCAL_VALUE_TABLE;
        value->as.table = (scal_table){&lua_table_reader, L, (size_t)index};
    } else {
        read_other(L, index, type, storage, value);
    }
}

/* The value at the absolute `index`. It is good while that slot and `storage` are, and until Lua
 * next allocates.
 *
 * It builds numbers and strings itself. read_typed() sets a value field by field, which is quickest
 * in place, but slow to pass on by value: storing a float then takes a sixth longer. */
static ALWAYS_INLINE scal_value read_value(lua_State *L, int index, struct reference *storage) {
    if (lua_isinteger(L, index)) {
        return scal_integer(lua_tointeger(L, index));
    }
    int type = lua_type(L, index);
    if (type == LUA_TSTRING) {
        size_t length = 0;
        const char *bytes = lua_tolstring(L, index, &length);
        return scal_bytes(bytes, length);
    }
    if (type == LUA_TNUMBER) {
        return scal_float(lua_tonumber(L, index));
    }
    scal_value value;
    read_typed(L, index, type, storage, &value);
    return value;
}

#endif
