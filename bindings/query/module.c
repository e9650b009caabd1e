/* The table that `require "scal.query"` returns. */
#include "scal/lua.h"

#include "api/metatables.h"
#include "query/request.h"
#include "runtime/argument.h"
#include "runtime/push.h"

typedef scal_status (*counting_query)(scal_query_source, scal_query_expression,
                                      const scal_query_options *, size_t *);

static int push_count(lua_State *L, const char *name, counting_query query) {
    struct request request;
    scal_query_expression expression;
    size_t count = 0;
    request_open(&request, L, name, 3, NO_OWN_OPTION);
    do {
        request_read(&request);
        expression = request_read_expression(&request, 2);
        call_enter(&request.call);
    } while (
        call_retries(&request.call, query(request.source, expression, &request.options, &count)));
    lua_pushinteger(L, (lua_Integer)count);
    return call_end(&request.call, 1);
}

static int query_count(lua_State *L) { return push_count(L, "count", scal_query_count); }

static int query_remove(lua_State *L) { return push_count(L, "remove", scal_query_remove); }

static int query_update(lua_State *L) {
    if (lua_type(L, 2) != LUA_TSTRING) {
        raise_type(L, 2, "update", "a string as the assignment");
    }
    return push_count(L, "update", scal_query_update);
}

/* Pushes what will own the copies of elements, and returns where the core is to put those. For
 * columns it is a table of handles, followed by the handles themselves. */
static scal_container *prepare_copies(const struct request *request) {
    lua_State *L = request->call.L;
    const struct listing *columns = &request->columns;
    if (columns->count == 0) {
        return handle_prepare(L, request->call.runtime);
    }
    request_reserve_stack(L, columns->count);
    lua_createtable(L, 0, (int)columns->count);
    int table = lua_gettop(L);
    for (size_t index = 0; index < columns->count; index++) {
        (void)handle_prepare(L, request->call.runtime);
        lua_pushvalue(L, columns->values[index] - 1);
        lua_pushvalue(L, -2);
        lua_rawset(L, table);
    }
    return (scal_container *)((scal_query_column *)columns->items + columns->count);
}

static int complete_copies(const struct request *request, const scal_container *copies) {
    lua_State *L = request->call.L;
    if (request->columns.count == 0) {
        handle_complete(L, -1);
    }
    for (size_t index = request->columns.count; index-- > 0; lua_pop(L, 1)) {
        struct handle *handle = lua_touserdata(L, -1);
        handle->finalizable.cleanup->container = copies[index];
        handle_complete(L, -1);
    }
    return call_end(&request->call, 1);
}

static int query_filter(lua_State *L) {
    struct request request;
    scal_query_expression condition;
    request_open(&request, L, "filter", 3, NO_OWN_OPTION);
    scal_container *copies = prepare_copies(&request);
    do {
        request_read(&request);
        condition = request_read_expression(&request, 2);
        call_enter(&request.call);
    } while (call_retries(&request.call,
                          scal_query_filter(request.source, condition, &request.options, copies)));
    return complete_copies(&request, copies);
}

static int query_top(lua_State *L) {
    struct request request;
    scal_query_expression expression;
    request_open(&request, L, "top", 4, OPTION_ASCENDING);
    size_t count = argument_size(&request.call, 2);
    scal_container *copies = prepare_copies(&request);
    do {
        request_read(&request);
        expression = request_read_expression(&request, 3);
        call_enter(&request.call);
    } while (call_retries(&request.call, scal_query_top(request.source, count, expression,
                                                        &request.options, copies)));
    return complete_copies(&request, copies);
}

static int query_map(lua_State *L) {
    struct request request;
    scal_query_expression expression;
    request_open(&request, L, "map", 3, OPTION_TYPE);
    scal_container *created = handle_prepare(L, request.call.runtime);
    do {
        request_read(&request);
        expression = request_read_expression(&request, 2);
        call_enter(&request.call);
    } while (call_retries(&request.call,
                          scal_query_map(request.source, expression, &request.options, created)));
    handle_complete(L, -1);
    return call_end(&request.call, 1);
}

static struct listing list_aggregates(const struct request *request, int index) {
    return request_list(request, index, sizeof(scal_query_aggregate),
                        "a table of aggregates by name");
}

static int query_total(lua_State *L) {
    struct request request;
    const scal_query_aggregate *aggregates = NULL;
    request_open(&request, L, "total", 3, NO_OWN_OPTION);
    struct runtime *runtime = request.call.runtime;
    struct listing listing = list_aggregates(&request, 2);
    /* No script sees this handle. It frees the core's result if filling the table fails. */
    scal_container *totals = handle_prepare(L, runtime);
    struct handle *handle = lua_touserdata(L, -1);
    do {
        request_read(&request);
        request.options.into = scal_resource_allocator(runtime->heap);
        aggregates = request_read_aggregates(&request, &listing);
        call_enter(&request.call);
    } while (call_retries(&request.call, scal_query_total(request.source, aggregates, listing.count,
                                                          &request.options, totals)));
    lua_createtable(L, 0, (int)listing.count);
    for (size_t index = 0; index < listing.count; index++) {
        scal_string name = aggregates[index].name;
        scal_value value;
        raise_unless_ok(L, scal_get(totals, scal_bytes(name.bytes, name.length), &value));
        lua_pushvalue(L, listing.values[index] - 1);
        push_value(L, runtime, &value);
        lua_rawset(L, -3);
    }
    finalizable_end(runtime, &handle->finalizable);
    return call_end(&request.call, 1);
}

static int query_group(lua_State *L) {
    struct request request;
    scal_query_expression expression;
    const scal_query_aggregate *aggregates = NULL;
    request_open(&request, L, "group", 4, NO_OWN_OPTION);
    struct listing listing = list_aggregates(&request, 3);
    scal_container *created = handle_prepare(L, request.call.runtime);
    do {
        request_read(&request);
        expression = request_read_expression(&request, 2);
        aggregates = request_read_aggregates(&request, &listing);
        call_enter(&request.call);
    } while (
        call_retries(&request.call, scal_query_group(request.source, expression, aggregates,
                                                     listing.count, &request.options, created)));
    handle_complete(L, -1);
    return call_end(&request.call, 1);
}

static void free_cache(struct cleanup *cleanup) { scal_query_cache_free(cleanup->pointer); }

/* Pushes a userdata that owns a cache. A lease's type serves: it has a finalizer and no methods. */
static void push_cache(lua_State *L, struct runtime *runtime) {
    struct cleanup *cleanup = finalizable_push(L, runtime, USERDATA_LEASE, free_cache);
    scal_query_cache *cache = NULL;
    raise_unless_ok(L, scal_query_cache_create(runtime->metadata, &cache));
    cleanup->pointer = cache;
}

int luaopen_scal_query(lua_State *L) {
    static const luaL_Reg functions[] = {
        {"filter", query_filter}, {"count", query_count}, {"remove", query_remove},
        {"update", query_update}, {"map", query_map},     {"total", query_total},
        {"group", query_group},   {"top", query_top},     {NULL, NULL}};
    struct runtime *runtime = runtime_require(L);
    lua_newtable(L);
    (void)runtime_find(L);
    push_cache(L, runtime);
    luaL_setfuncs(L, functions, 2);
    return 1;
}
