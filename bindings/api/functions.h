/* The Lua functions of `require "scal"`: the tables that SWIG generates, the functions that it
 * cannot express, and the results that its typemaps push. */
#ifndef SCAL_FUNCTIONS_H
#define SCAL_FUNCTIONS_H

#include "runtime/argument.h"
#include "runtime/read.h"

/* From the interface files in swig/. */
extern const luaL_Reg *const container_functions;
extern const luaL_Reg *const everyday_functions;
extern const luaL_Reg *const resource_functions;
extern const luaL_Reg *const constructor_functions;
extern const luaL_Reg *const cursor_functions;

/* access.c */
int container_index(lua_State *L);
int container_newindex(lua_State *L);
int container_length(lua_State *L);
int container_get(lua_State *L);
int container_find(lua_State *L);
int map_emplace(lua_State *L);

/* identity.c */
int container_kind(lua_State *L);
int container_equal(lua_State *L);
int container_close(lua_State *L);
int container_give(lua_State *L);
int table_ref(lua_State *L);

/* sequence.c */
int sequence_pop(lua_State *L);
int sequence_pop_front(lua_State *L);
int sequence_pop_priority(lua_State *L);
int sequence_remove(lua_State *L);
int sequence_insert(lua_State *L);

/* everyday.c */
int container_store(lua_State *L);
int container_same(lua_State *L);
int container_erase_range(lua_State *L);

/* rows.c */
int container_rows(lua_State *L);

/* sort.c */
int sequence_sort(lua_State *L);

/* cursor.c */
scal_cursor *cursor_prepare(lua_State *L, struct runtime *runtime);
int cursor_close(lua_State *L);
int list_splice(lua_State *L);

/* string.c */
int string_append(lua_State *L);
int string_format(lua_State *L);
int string_concatenate(lua_State *L);

/* loop.c: pushes what a generic `for` needs to walk the container at index 1. */
int push_loop(lua_State *L, const scal_iterator *iterator);

/* totable.c */
int container_totable(lua_State *L);

/* allocator.c */
int allocator_new(lua_State *L);
int allocator_scoped(lua_State *L);
int allocator_equal(lua_State *L);
int allocator_outer(lua_State *L);
int allocator_inner(lua_State *L);
int allocator_describe(lua_State *L);

/* figures.c */
int push_stats(lua_State *L, const scal_stats *stats);
int push_faults(lua_State *L, const scal_faults *faults);
int resource_describe(lua_State *L);

/* scope.c */
int scope_run(lua_State *L);

/* How many arguments there are, without the nils at their end. */
static inline int argument_count(lua_State *L) {
    int count = lua_gettop(L);
    while (count != 0 && lua_isnil(L, count)) {
        count--;
    }
    return count;
}

static inline void argument_refuse_surplus(const struct call *call, int most) {
    if (UNLIKELY(lua_gettop(call->L) > most) && argument_count(call->L) > most) {
        raise_error(call->L, SCAL_BAD_ARGUMENT, "%s takes at most %d argument%s, got %d",
                    call->name, most, most != 1 ? "s" : "", argument_count(call->L));
    }
}

/* The name of a field: a key that stays good for as long as Lua keeps the value alive. */
static inline scal_value argument_field(const struct call *call, int index) {
    int type = lua_type(call->L, index);
    if (type != LUA_TSTRING && type != LUA_TNUMBER && type != LUA_TBOOLEAN &&
        type != LUA_TLIGHTUSERDATA) {
        raise_type(call->L, index, call->name, "a string or a number as a field");
    }
    struct reference unused;
    return read_value(call->L, index, &unused);
}

/* Makes room for `count` values, and for the few more that it takes to push or check one. */
static inline void make_stack_room(lua_State *L, size_t count) {
    if (!lua_checkstack(L, (int)count + LUA_MINSTACK / 2)) {
        raise_error(L, SCAL_NO_MEMORY, "Lua has no stack left for %zu values", count);
    }
}

/* Pushes an index as a position from 1, or nil for none. */
static inline int push_position(lua_State *L, size_t index) {
    if (index == SCAL_NO_INDEX) {
        lua_pushnil(L);
    } else {
        lua_pushinteger(L, (lua_Integer)index + 1);
    }
    return 1;
}

#endif
