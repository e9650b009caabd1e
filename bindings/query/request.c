#include "query/request.h"

#include "runtime/argument.h"
#include "runtime/options.h"
#include "runtime/read.h"

enum { OPTION_WHERE, OPTION_WITH, OPTION_INTO, OPTION_OWN };

/* More would not make sense, and the core compares each name with every other. */
enum { LISTED_MAX = 1000 };

static scal_string string_at(lua_State *L, int index) {
    scal_string string;
    string.bytes = lua_tolstring(L, index, &string.length);
    return string;
}

/* By bytes: lua_compare() would follow the locale. */
static bool is_before(scal_string left, scal_string right) {
    int order = memcmp(left.bytes, right.bytes, size_min(left.length, right.length));
    return order != 0 ? order < 0 : left.length < right.length;
}

struct listing request_list(const struct request *request, int index, size_t item_size,
                            const char *wanted) {
    lua_State *L = request->call.L;
    struct listing listing = {0};
    if (!lua_istable(L, index)) {
        raise_type(L, index, request->call.name, wanted);
    }
    int first = lua_gettop(L) + 1;
    for (lua_pushnil(L); lua_next(L, index); lua_pushvalue(L, -2)) {
        if (lua_type(L, -2) != LUA_TSTRING) {
            raise_error(L, SCAL_BAD_ARGUMENT,
                        "%s needs %s, got a table with a key that is no string", request->call.name,
                        wanted);
        }
        if (++listing.count > LISTED_MAX) {
            raise_error(L, SCAL_BAD_ARGUMENT, "%s needs %s, got a table of over %d entries",
                        request->call.name, wanted, LISTED_MAX);
        }
        request_reserve_stack(L, 0);
    }
    listing.items = lua_newuserdatauv(L, listing.count * (item_size + sizeof(int)), 0);
    listing.values = (int *)(void *)((char *)listing.items + listing.count * item_size);
    /* A table's own order differs from run to run. */
    for (size_t sorted = 0; sorted < listing.count; sorted++) {
        int key = first + 2 * (int)sorted;
        size_t place = sorted;
        for (; place != 0 &&
               is_before(string_at(L, key), string_at(L, listing.values[place - 1] - 1));
             place--) {
            listing.values[place] = listing.values[place - 1];
        }
        listing.values[place] = key + 1;
    }
    return listing;
}

void request_reserve_stack(lua_State *L, size_t count) {
    if (!lua_checkstack(L, (int)count + LUA_MINSTACK)) {
        raise_error(L, SCAL_NO_MEMORY, "Lua has no stack left for a query");
    }
}

void request_open(struct request *request, lua_State *L, const char *name, int options,
                  enum own_option own_option) {
    static const char *const own_names[] = {NULL, "type", "ascending"};
    const char *const names[] = {"where", "with", "into", own_names[own_option], NULL};
    *request = (struct request){.call = call_begin(L, name), .own_option = own_option};
    runtime_check(L, request->call.runtime);
    for (int index = lua_gettop(L); index > options; index--) {
        if (!lua_isnil(L, index)) {
            raise_error(L, SCAL_BAD_ARGUMENT, "%s takes at most %d arguments, got %d", name,
                        options, index);
        }
    }
    /* Two more places, for the results of functions. */
    lua_settop(L, options + 2);
    request->where = (struct element_function){&request->call, .result = options + 1};
    request->expression = (struct element_function){&request->call, .result = options + 2};
    request->first_option = options_spread(&request->call, options, names, 0);
    if (handle_test(L, request->call.runtime, 1) == NULL) {
        request->columns =
            request_list(request, 1, sizeof(scal_query_column) + sizeof(scal_container),
                         "a container, or a table of columns by name");
        if (request->columns.count == 0) {
            raise_error(L, SCAL_BAD_ARGUMENT, "%s needs a container or columns, got an empty table",
                        name);
        }
    }
}

static scal_query_expression read_expression(struct element_function *function, int index,
                                             const char *wanted) {
    lua_State *L = function->call->L;
    if (lua_isfunction(L, index)) {
        function->function = index;
        return scal_query_call(element_function_call, function);
    }
    if (lua_type(L, index) != LUA_TSTRING) {
        raise_type(L, index, function->call->name, wanted);
    }
    return (scal_query_expression){.text = string_at(L, index)};
}

scal_query_expression request_read_expression(struct request *request, int index) {
    return read_expression(&request->expression, index, "a string or a function as the expression");
}

static const scal_container *read_source(struct request *request) {
    const struct call *call = &request->call;
    const struct listing *listing = &request->columns;
    if (listing->count == 0) {
        request->source = scal_query_over(argument_container(call, 1));
        return request->source.container;
    }
    scal_query_column *columns = listing->items;
    for (size_t index = 0; index < listing->count; index++) {
        const struct handle *handle = handle_test(call->L, call->runtime, listing->values[index]);
        if (handle == NULL) {
            raise_type(call->L, listing->values[index], call->name, "a container as each column");
        }
        columns[index] = (scal_query_column){string_at(call->L, listing->values[index] - 1),
                                             *handle_container(handle)};
    }
    request->source = scal_query_over_columns(columns, listing->count);
    return &columns->sequence;
}

static scal_packing read_packing(const struct call *call, int index) {
    if (lua_isnil(call->L, index)) {
        return SCAL_UNPACKED;
    }
    const char *name = argument_text(call, index, "a string as 'type'");
    for (scal_packing packing = SCAL_I8; scal_packing_name(packing) != NULL; packing++) {
        if (strcmp(name, scal_packing_name(packing)) == 0) {
            return packing;
        }
    }
    raise_error(call->L, SCAL_BAD_ARGUMENT, "%s has no type '%.60s'; try 'i32', 'u8' or 'f64'",
                call->name, name);
}

void request_read(struct request *request) {
    const struct call *call = &request->call;
    lua_State *L = call->L;
    int first = request->first_option;
    const struct cleanup *cache =
        finalizable_cleanup(call->runtime, lua_touserdata(L, lua_upvalueindex(2)));
    scal_query_options *options = &request->options;
    *options = (scal_query_options){
        .into = argument_target(call, first + OPTION_INTO, read_source(request),
                                SCAL_ON_COPY_CONSTRUCT),
        .cache = cache != NULL ? cache->pointer : NULL,
        /* The work on what a host has lent counts against this state too. */
        .scratch = call->runtime->heap,
    };
    if (!lua_isnil(L, first + OPTION_WHERE)) {
        options->where = read_expression(&request->where, first + OPTION_WHERE,
                                         "a string or a function as 'where'");
    }
    if (!lua_isnil(L, first + OPTION_WITH) && !lua_istable(L, first + OPTION_WITH) &&
        handle_test(L, call->runtime, first + OPTION_WITH) == NULL) {
        raise_type(L, first + OPTION_WITH, call->name, "a table as 'with'");
    }
    struct reference unused;
    options->with = read_value(L, first + OPTION_WITH, &unused);
    if (request->own_option == OPTION_TYPE) {
        options->packing = read_packing(call, first + OPTION_OWN);
    } else if (request->own_option == OPTION_ASCENDING) {
        options->ascending =
            option_flag(call, first + OPTION_OWN, "a boolean as 'ascending'", false);
    }
}

const scal_query_aggregate *request_read_aggregates(const struct request *request,
                                                    const struct listing *aggregates) {
    lua_State *L = request->call.L;
    scal_query_aggregate *items = aggregates->items;
    for (size_t index = 0; index < aggregates->count; index++) {
        int value = aggregates->values[index];
        if (lua_type(L, value) != LUA_TSTRING) {
            raise_type(L, value, request->call.name,
                       "a string such as \"sum(x)\" as each aggregate");
        }
        items[index] = (scal_query_aggregate){string_at(L, value - 1), string_at(L, value)};
    }
    return items;
}
