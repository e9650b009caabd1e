/* scal.sort, whose options can be lists. */
#include "api/functions.h"
#include "runtime/options.h"

enum { OPTIONS = 2, FIELDS_MAX = 32 };

/* The options of one sort, and all that they point at. */
struct request {
    scal_sort_options options;
    struct callbacks callbacks;
    struct reference by;
    scal_sort_field fields[FIELDS_MAX];
    size_t field_count;
};

/* The length of the table at `index`, which must be a list. */
static size_t list_length(lua_State *L, int index, const char *option) {
    size_t length = (size_t)lua_rawlen(L, index);
    size_t count = 0;
    for (lua_pushnil(L); count <= FIELDS_MAX && lua_next(L, index); lua_pop(L, 1)) {
        count++;
    }
    if (count != length || length > FIELDS_MAX) {
        raise_error(L, SCAL_BAD_ARGUMENT, "sort needs a list of at most %d as '%s'", FIELDS_MAX,
                    option);
    }
    return length;
}

/* The names stay on the stack, since a comparator could take them out of the list. */
static void read_fields(const struct call *call, int by, struct request *request) {
    lua_State *L = call->L;
    bool is_list = lua_istable(L, by);
    request->field_count = is_list ? list_length(L, by, "by") : 1;
    if (request->field_count == 0) {
        raise_error(L, SCAL_BAD_ARGUMENT, "sort needs at least one field in 'by'");
    }
    make_stack_room(L, request->field_count);
    for (size_t index = 0; index < request->field_count; index++) {
        if (is_list) {
            lua_rawgeti(L, by, (lua_Integer)index + 1);
        }
        request->fields[index] =
            (scal_sort_field){.key = argument_field(call, is_list ? lua_gettop(L) : by)};
    }
}

static void read_directions(const struct call *call, int descending, struct request *request) {
    lua_State *L = call->L;
    size_t length = list_length(L, descending, "descending");
    if (length > request->field_count) {
        raise_error(L, SCAL_BAD_ARGUMENT, "'descending' lists more than the fields in 'by'");
    }
    for (size_t index = 0; index < length; index++) {
        lua_rawgeti(L, descending, (lua_Integer)index + 1);
        request->fields[index].descending =
            option_flag(call, lua_gettop(L), "booleans in 'descending'", false);
        lua_pop(L, 1);
    }
}

static void read_request(const struct call *call, struct request *request) {
    enum { BY, DESCENDING, STABLE, COMPARE };
    static const char *const names[] = {"by", "descending", "stable", "compare", NULL};
    lua_State *L = call->L;
    scal_sort_options *options = &request->options;
    *options = (scal_sort_options){.state = &request->callbacks};
    request->field_count = 0;
    /* `compare` can stand alone, as it does for table.sort. */
    int compare = OPTIONS;
    if (lua_istable(L, OPTIONS)) {
        int first = options_spread(call, OPTIONS, names, 0);
        bool has_directions = lua_istable(L, first + DESCENDING);
        if (lua_isfunction(L, first + BY)) {
            raise_error(L, SCAL_BAD_ARGUMENT,
                        "'by' is the name of a field, not a function; give a function that orders "
                        "two elements as 'compare'");
        }
        if (lua_istable(L, first + BY) || (has_directions && !lua_isnil(L, first + BY))) {
            read_fields(call, first + BY, request);
        } else {
            options->by = read_value(L, first + BY, &request->by);
        }
        if (has_directions && request->field_count != 0) {
            read_directions(call, first + DESCENDING, request);
        } else {
            options->descending =
                option_flag(call, first + DESCENDING, "a boolean as 'descending'", false);
        }
        /* Every sort is stable. */
        (void)option_flag(call, first + STABLE, "a boolean as 'stable'", true);
        compare = first + COMPARE;
    }
    options->less = options_read_compare(call, compare, &request->callbacks, &options->descending);
}

static scal_status sort(const scal_container *container, const struct request *request) {
    return request->field_count != 0
               ? scal_sort_by(container, request->fields, request->field_count, &request->options)
               : scal_sort(container, &request->options);
}

int sequence_sort(lua_State *L) {
    struct call call = call_begin(L, "sort");
    const struct handle *handle = argument_handle(&call, 1);
    struct request request;
    do {
        lua_settop(L, OPTIONS);
        read_request(&call, &request);
        call_enter(&call);
    } while (call_retries(&call, sort(handle_container(handle), &request)));
    return call_end(&call, 0);
}
