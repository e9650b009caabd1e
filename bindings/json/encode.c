/* json.encode */
#include "runtime/options.h"
#include "runtime/read.h"
#include "runtime/text.h"
#include "scal/json.h"
#include "json/functions.h"

enum { VALUE_SLOT = 1, OPTIONS_SLOT };

/* The function that is the option `write`. */
struct sink {
    const struct call *call;
    int function;
    bool has_written;
    scal_string piece;
};

static int call_sink(lua_State *L) {
    const struct sink *sink = lua_touserdata(L, 1);
    lua_pushlstring(L, sink->piece.bytes, sink->piece.length);
    lua_call(L, 1, 0);
    return 0;
}

static scal_status write_piece(void *context, const char *bytes, size_t length) {
    struct sink *sink = context;
    lua_State *L = sink->call->L;
    if (!lua_checkstack(L, LUA_MINSTACK)) {
        return scal_fail(SCAL_NO_MEMORY, "Lua has no stack left for a callback");
    }
    sink->has_written = true;
    sink->piece = (scal_string){bytes, length};
    lua_pushvalue(L, sink->function);
    return json_call_back(L, sink->call->runtime, call_sink, sink, 0);
}

/* A sink can remove the key that a walk stands at, and Lua may then raise an error when it is asked
 * for the next. The core must never see one, so tables are read with that check added. */
static scal_status next_checked(const scal_table *table, scal_table_walk *walk, scal_entry *entry) {
    lua_State *L = (lua_State *)table->data;
    if (!walk->is_list && walk->position != 0) {
        lua_pushvalue(L, (int)walk->mark + 1);
        const bool is_there = lua_rawget(L, (int)table->extent) != LUA_TNIL;
        lua_pop(L, 1);
        if (!is_there) {
            return scal_fail(SCAL_MODIFIED, "a table lost a key while it was being encoded");
        }
    }
    TRY(lua_table_reader.next(table, walk, entry));
    if (entry->key.type != SCAL_VALUE_NIL && entry->value.type == SCAL_VALUE_TABLE) {
        entry->value.as.table.reader = table->reader;
    }
    return SCAL_OK;
}

static void encode_to_sink(struct call *call, const scal_json_options *options, int function) {
    const scal_table_reader checked = {lua_table_reader.open, next_checked, lua_table_reader.close};
    struct sink sink = {.call = call, .function = function};
    struct reference storage;
    scal_status status = SCAL_OK;
    do {
        scal_value value = read_value(call->L, VALUE_SLOT, &storage);
        if (value.type == SCAL_VALUE_TABLE) {
            value.as.table.reader = &checked;
        }
        call_enter(call);
        status = scal_json_encode(value, call->runtime->heap, options,
                                  &(scal_writer){write_piece, &sink});
        /* A second try would write the start again. */
        call->has_collected = call->has_collected || sink.has_written;
    } while (call_retries(call, status));
}

static void encode_to_string(struct call *call, const scal_json_options *options) {
    struct reference storage;
    scal_value value;
    scal_writer writer;
    do {
        value = read_value(call->L, VALUE_SLOT, &storage);
        writer = text_begin(call->runtime);
        call_enter(call);
    } while (call_retries(call, scal_json_encode(value, call->runtime->heap, options, &writer)));
    text_push(call->L, call->runtime);
}

static unsigned option_indent(const struct call *call, int index) {
    static const char wanted[] = "a number of spaces as 'indent'";
    lua_Integer spaces = lua_isnil(call->L, index) ? 0 : argument_integer(call, index, wanted);
    if (spaces < 0 || spaces > SCAL_JSON_MAX_INDENT) {
        raise_error(call->L, SCAL_BAD_ARGUMENT, "%s needs %s, from 0 to %d, got %lld", call->name,
                    wanted, SCAL_JSON_MAX_INDENT, (long long)spaces);
    }
    return (unsigned)spaces;
}

int json_encode(lua_State *L) {
    enum { INDENT, SORT_KEYS, LINES, WRITE };
    static const char *const names[] = {"indent", "sort_keys", "lines", "write", NULL};
    struct call call = call_begin(L, "encode");
    runtime_check(L, call.runtime);
    if (lua_isnone(L, VALUE_SLOT)) {
        raise_error(L, SCAL_BAD_ARGUMENT, "%s needs a value", call.name);
    }
    json_refuse_surplus(&call, OPTIONS_SLOT);
    const int first = options_spread(&call, OPTIONS_SLOT, names, 0);
    const scal_json_options options = {
        .indent = option_indent(&call, first + INDENT),
        .sort_keys = option_flag(&call, first + SORT_KEYS, "a boolean as 'sort_keys'", false),
        .lines = option_flag(&call, first + LINES, "a boolean as 'lines'", false),
    };
    if (lua_isnil(L, first + WRITE)) {
        encode_to_string(&call, &options);
        return call_end(&call, 1);
    }
    if (!lua_isfunction(L, first + WRITE)) {
        raise_type(L, first + WRITE, call.name, "a function as 'write'");
    }
    encode_to_sink(&call, &options, first + WRITE);
    return call_end(&call, 0);
}
