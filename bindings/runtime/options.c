#include "runtime/options.h"

#include "runtime/argument.h"

/* The place in `names` of the key below the top of the stack; -1 for one of the list's. */
static int find_option(const struct call *call, const char *const *names, size_t listed) {
    lua_State *L = call->L;
    if (lua_isinteger(L, -2) && (lua_Unsigned)lua_tointeger(L, -2) - 1 < listed) {
        return -1;
    }
    const char *key = argument_text(call, lua_gettop(L) - 1, "a string as the name of an option");
    for (int place = 0; names[place] != NULL; place++) {
        if (strcmp(names[place], key) == 0) {
            return place;
        }
    }
    raise_error(L, SCAL_BAD_ARGUMENT, "%s has no option '%.60s'", call->name, key);
}

int options_spread(const struct call *call, int index, const char *const *names, size_t listed) {
    lua_State *L = call->L;
    bool is_absent = lua_isnoneornil(L, index);
    if (!is_absent && !lua_istable(L, index)) {
        raise_type(L, index, call->name, "a table of options");
    }
    luaL_checkstack(L, LUA_MINSTACK, NULL);
    int first = lua_gettop(L) + 1;
    for (size_t place = 0; names[place] != NULL; place++) {
        lua_pushnil(L);
    }
    if (is_absent) {
        return first;
    }
    for (lua_pushnil(L); lua_next(L, index); lua_pop(L, 1)) {
        int place = find_option(call, names, listed);
        if (place >= 0) {
            lua_copy(L, -1, first + place);
        }
    }
    return first;
}

bool option_flag(const struct call *call, int index, const char *wanted, bool absent) {
    if (lua_isnil(call->L, index)) {
        return absent;
    }
    if (!lua_isboolean(call->L, index)) {
        raise_type(call->L, index, call->name, wanted);
    }
    return lua_toboolean(call->L, index);
}

static size_t option_bytes(const struct call *call, int index, const char *wanted) {
    if (lua_isnil(call->L, index)) {
        return 0;
    }
    lua_Integer bytes = argument_integer(call, index, wanted);
    if (bytes < 0) {
        raise_error(call->L, SCAL_BAD_ARGUMENT, "%s needs %s, got %lld", call->name, wanted,
                    (long long)bytes);
    }
    return argument_size(call, index);
}

void options_read_name_and_limit(const struct call *call, int first,
                                 scal_resource_options *options) {
    *options = (scal_resource_options){
        .name = lua_isnil(call->L, first) ? NULL : argument_text(call, first, "a string as 'name'"),
        .limit = option_bytes(call, first + 1, "a number of bytes as 'limit'"),
        .flags = lua_isnil(call->L, first + 1) ? 0 : SCAL_ZERO_IS_A_LIMIT,
        /* Under a resource that the host lent, too, its metadata counts against this state. */
        .home = call->runtime->heap,
    };
}

void options_read_resource(const struct call *call, int index, scal_resource_options *options) {
    enum { COLLECT = 2, OWN_OPTION };
    bool is_arena = strcmp(call->name, "arena") == 0;
    bool is_tracker = strcmp(call->name, "tracker") == 0;
    const char *const names[] = {"name", "limit", "collect",
                                 is_arena     ? "size"
                                 : is_tracker ? "guard"
                                              : NULL,
                                 NULL};
    int first = options_spread(call, index, names, 0);
    options_read_name_and_limit(call, first, options);
    if (!option_flag(call, first + COLLECT, "a boolean as 'collect'", true)) {
        options->flags |= SCAL_NO_COLLECTION;
    }
    if (is_arena && !lua_isnil(call->L, first + OWN_OPTION)) {
        /* To the core 0 means the default, so the smallest chunk is asked for as 1. */
        options->size =
            size_max(option_bytes(call, first + OWN_OPTION, "a number of bytes as 'size'"), 1);
    } else if (is_tracker) {
        options->guard = option_flag(call, first + OWN_OPTION, "a boolean as 'guard'", false);
    }
}

scal_predicate options_read_compare(const struct call *call, int index, struct callbacks *callbacks,
                                    bool *descending) {
    static const char wanted[] = "a function or \"descending\" as 'compare'";
    if (lua_isnil(call->L, index)) {
        return NULL;
    }
    if (callback_read(call->L, call->runtime, index, CALLBACK_COMPARE,
                      &callbacks->compare_or_hash)) {
        return callback_less;
    }
    const char *order = argument_text(call, index, wanted);
    if (strcmp(order, "descending") != 0) {
        raise_error(call->L, SCAL_BAD_ARGUMENT, "%s needs %s, got \"%.60s\"", call->name, wanted,
                    order);
    }
    *descending = !*descending;
    return NULL;
}

static bool read_function(const struct call *call, int index, enum callback_role role,
                          struct callback *callback) {
    if (lua_isnil(call->L, index)) {
        return false;
    }
    if (!callback_read(call->L, call->runtime, index, role, callback)) {
        raise_type(call->L, index, call->name,
                   role == CALLBACK_HASH ? "a function as 'hash'" : "a function as 'equal'");
    }
    return true;
}

static scal_packing read_packing(const struct call *call, int index) {
    if (lua_isnil(call->L, index)) {
        return SCAL_UNPACKED;
    }
    const char *name = argument_text(call, index, "a string as 'type'");
    for (scal_packing packing = SCAL_I8; scal_packing_name(packing) != NULL; packing++) {
        if (strcmp(scal_packing_name(packing), name) == 0) {
            return packing;
        }
    }
    raise_error(call->L, SCAL_BAD_ARGUMENT,
                "'type' is i8, i16, i32, i64, u8, u16, u32, f32 or f64, not \"%.60s\"", name);
}

static scal_kind read_over(const struct call *call, int index) {
    if (lua_isnil(call->L, index)) {
        return 0;
    }
    const char *name = argument_text(call, index, "a string as 'over'");
    for (scal_kind kind = SCAL_VECTOR; scal_kind_name(kind) != NULL; kind++) {
        if (strcmp(scal_kind_name(kind), name) == 0) {
            return kind;
        }
    }
    raise_error(call->L, SCAL_BAD_ARGUMENT, "'over' is vector, deque or list, not \"%.60s\"", name);
}

void options_read_container(const struct call *call, int index, struct callbacks *callbacks,
                            scal_options *options) {
    enum { TYPE, OVER, COMPARE, HASH, EQUAL };
    static const char *const names[] = {"type", "over", "compare", "hash", "equal", NULL};
    *options = (scal_options){0};
    if (lua_isnoneornil(call->L, index)) {
        return;
    }
    if (!lua_istable(call->L, index) && lua_isstring(call->L, index - 1)) {
        raise_error(call->L, SCAL_BAD_ARGUMENT,
                    "%s takes its contents in one table, as in %s{a, b}", call->name, call->name);
    }
    int first = options_spread(call, index, names, 0);
    *callbacks = (struct callbacks){0};
    options->packing = read_packing(call, first + TYPE);
    options->over = read_over(call, first + OVER);
    options->less = options_read_compare(call, first + COMPARE, callbacks, &options->descending);
    if (read_function(call, first + HASH, CALLBACK_HASH, &callbacks->compare_or_hash)) {
        options->hash = callback_hash;
    }
    if (read_function(call, first + EQUAL, CALLBACK_EQUAL, &callbacks->equal)) {
        options->equal = callback_equal;
    }
    if (options->less != NULL || options->hash != NULL) {
        options->state = scal_object(&callbacks_type, callbacks);
    }
}
