/* What a resource says of itself. */
#include "api/functions.h"
#include "runtime/argument.h"

static void set_count(lua_State *L, const char *name, uint64_t count) {
    lua_pushinteger(L, (lua_Integer)count);
    lua_setfield(L, -2, name);
}

int push_stats(lua_State *L, const scal_stats *stats) {
    /* The figures cannot tell a limit of 0 from none, so the receiver is asked. */
    struct call call = call_begin(L, "stats");
    size_t limit = scal_resource_limit(argument_resource(&call, 1));
    /* The name first: it lies in the resource. */
    lua_pushstring(L, stats->name);
    lua_createtable(L, 0, 7);
    lua_insert(L, -2);
    lua_setfield(L, -2, "name");
    lua_pushstring(L, stats->type);
    lua_setfield(L, -2, "type");
    set_count(L, "used", stats->used);
    set_count(L, "peak", stats->peak);
    set_count(L, "reserved", stats->reserved);
    set_count(L, "allocations", stats->allocations);
    if (limit != SCAL_UNLIMITED) {
        set_count(L, "limit", limit);
    }
    return 1;
}

int push_faults(lua_State *L, const scal_faults *faults) {
    lua_createtable(L, 0, 5);
    set_count(L, "leaked_blocks", faults->leaked_blocks);
    set_count(L, "leaked_bytes", faults->leaked_bytes);
    set_count(L, "double_frees", faults->double_frees);
    set_count(L, "wrong_sizes", faults->wrong_sizes);
    set_count(L, "overruns", faults->overruns);
    return 1;
}

int resource_describe(lua_State *L) {
    struct call call = call_begin(L, "__tostring");
    scal_resource *resource = argument_resource(&call, 1);
    scal_stats stats;
    raise_unless_ok(L, scal_resource_stats(resource, &stats));
    const char *state = scal_resource_check(resource) == SCAL_OK ? "" : "closed ";
    if (stats.name == stats.type) {
        lua_pushfstring(L, "%s%s: %p", state, stats.type, (void *)resource);
    } else {
        lua_pushfstring(L, "%s%s \"%s\"", state, stats.type, stats.name);
    }
    return 1;
}
