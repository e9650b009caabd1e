/* A deep copy into Lua tables. Every new table can run finalizers, which the visitor allows for;
 * and the whole runs protected, so that an error still ends the walk. */
#include "api/functions.h"
#include "runtime/argument.h"
#include "runtime/push.h"
#include "scal/visitor.h"

#include <limits.h>

/* The table, a key, a value, and what pushing one of them needs for a moment. */
enum { SLOTS_PER_LEVEL = 8 };

struct conversion {
    struct runtime *runtime;
    scal_visitor *visitor;
};

/* A multimap becomes a list of pairs, and every other kind without values a list. */
static bool keeps_keys(scal_kind kind) {
    return (scal_kind_traits(kind) & (SCAL_IS_MAP | SCAL_IS_MULTI)) == SCAL_IS_MAP;
}

static void push_table_for(lua_State *L, const scal_container *container) {
    size_t size = 0;
    bool has_keys = keeps_keys(scal_last_kind(container));
    raise_unless_ok(L, scal_size(container, &size));
    int room = (int)size_min(size, INT_MAX);
    luaL_checkstack(L, SLOTS_PER_LEVEL, NULL);
    lua_createtable(L, has_keys ? 0 : room, has_keys ? room : 0);
}

/* Moves the finished value on top of the stack into its table. A key waits there for its value. */
static void store(lua_State *L, const scal_visit *visit) {
    if (visit->role == SCAL_ROLE_ELEMENT) {
        lua_rawseti(L, -2, (lua_Integer)visit->index + 1);
    } else if (visit->role == SCAL_ROLE_VALUE && keeps_keys(visit->parent)) {
        lua_rawset(L, -3);
    } else if (visit->role == SCAL_ROLE_VALUE && lua_isnil(L, -1)) {
        lua_pop(L, 2); /* a finalizer has erased the entry */
    } else if (visit->role == SCAL_ROLE_VALUE) {
        lua_createtable(L, 2, 0);
        lua_insert(L, -3);
        lua_rawseti(L, -3, 2);
        lua_rawseti(L, -2, 1);
        lua_rawseti(L, -2, (lua_Integer)lua_rawlen(L, -2) + 1);
    }
}

static int convert(lua_State *L) {
    const struct conversion *conversion = lua_touserdata(L, 1);
    scal_visit visit;
    do {
        raise_unless_ok(L, scal_visitor_next(conversion->visitor, &visit));
        if (visit.event == SCAL_VISIT_BEGIN) {
            push_table_for(L, &visit.value.as.container);
            continue;
        }
        if (visit.event == SCAL_VISIT_LEAF) {
            push_value(L, conversion->runtime, &visit.value);
        }
        store(L, &visit);
    } while (visit.event == SCAL_VISIT_BEGIN || visit.role != SCAL_ROLE_END);
    return 1;
}

int container_totable(lua_State *L) {
    struct call call = call_begin(L, "totable");
    struct conversion conversion = {call.runtime, NULL};
    const scal_container *container = NULL;
    do {
        container = argument_container(&call, 1);
        call_enter(&call);
    } while (call_retries(
        &call, scal_visitor_create(container, call.runtime->metadata, &conversion.visitor)));
    bool is_converted = call_protected(L, convert, &conversion, 0, 1);
    scal_visitor_destroy(conversion.visitor);
    if (!is_converted) {
        raise_again(L);
    }
    return 1;
}
