/* scal.allocator, scal.scoped and the methods of allocators. */
#include "api/functions.h"
#include "runtime/argument.h"
#include "runtime/options.h"
#include "runtime/resource.h"

static const struct {
    const char *name;
    unsigned flags;
} presets[] = {
    {"never", SCAL_PROPAGATE_NEVER},
    {"pmr", SCAL_PROPAGATE_PMR},
    {"on_copy_construction", SCAL_PROPAGATE_ON_COPY_CONSTRUCTION},
    {"on_move_assignment", SCAL_PROPAGATE_ON_MOVE_ASSIGNMENT},
    {"on_copy_assignment", SCAL_PROPAGATE_ON_COPY_ASSIGNMENT},
};

/* In the order of the SCAL_ON_* bits. */
static const char *const occasions[] = {"copy_construct", "move_construct", "copy_assign",
                                        "move_assign",    "swap",           NULL};

static unsigned read_preset(const struct call *call, int index) {
    const char *name = argument_text(call, index, "a string or a table as 'propagate'");
    for (size_t preset = 0; preset < COUNT_OF(presets); preset++) {
        if (strcmp(presets[preset].name, name) == 0) {
            return presets[preset].flags;
        }
    }
    raise_error(call->L, SCAL_BAD_ARGUMENT,
                "'propagate' is never, pmr, on_copy_construction, on_move_assignment or "
                "on_copy_assignment, not \"%.60s\"",
                name);
}

static void read_occasions(const struct call *outer, int index, scal_policy *policy) {
    struct call call = call_begin_in(outer->L, outer->runtime, "'propagate'");
    scal_allocator **targets[] = {&policy->copy_target, &policy->move_target};
    int first = options_spread(&call, index, occasions, 0);
    for (int occasion = 0; occasions[occasion] != NULL; occasion++) {
        call.name = occasions[occasion];
        bool can_name_target = occasion < (int)COUNT_OF(targets);
        if (can_name_target && lua_isuserdata(call.L, first + occasion)) {
            *targets[occasion] = argument_allocator(&call, first + occasion);
        } else if (option_flag(&call, first + occasion,
                               can_name_target ? "a boolean or an allocator" : "a boolean",
                               false)) {
            policy->propagate |= 1U << occasion;
        }
    }
}

static scal_policy read_policy(const struct call *call, size_t length) {
    enum { PROPAGATE, SCOPED };
    static const char *const names[] = {"propagate", "scoped", NULL};
    int first = options_spread(call, 1, names, length);
    scal_policy policy = {.moves_with_value =
                              !option_flag(call, first + SCOPED, "a boolean as 'scoped'", true)};
    if (lua_istable(call->L, first + PROPAGATE)) {
        read_occasions(call, first + PROPAGATE, &policy);
    } else if (!lua_isnil(call->L, first + PROPAGATE)) {
        policy.propagate = read_preset(call, first + PROPAGATE);
    } else if (policy.moves_with_value) {
        policy.propagate = SCAL_PROPAGATE_ON_COPY_CONSTRUCTION;
    }
    return policy;
}

/* A table with holes can claim any length; this stops at the first. */
static size_t count_chain(lua_State *L) {
    lua_Integer length = 0;
    while (lua_rawgeti(L, 1, length + 1) != LUA_TNIL) {
        lua_pop(L, 1);
        length++;
    }
    lua_pop(L, 1);
    return (size_t)length;
}

int allocator_new(lua_State *L) {
    enum { CREATED = 2 };
    struct call call = call_begin(L, "allocator");
    if (!lua_istable(L, 1)) {
        raise_type(L, 1, call.name, "a table that lists resources");
    }
    lua_settop(L, 1);
    size_t length = count_chain(L);
    scal_allocator **created = allocator_prepare(L, call.runtime);
    scal_resource **chain = lua_newuserdatauv(L, length * sizeof(scal_resource *), 0);
    scal_policy policy;
    do {
        policy = read_policy(&call, length);
        for (size_t level = 0; level < length; level++) {
            lua_rawgeti(L, 1, (lua_Integer)level + 1);
            chain[level] = argument_resource(&call, lua_gettop(L));
            lua_pop(L, 1);
        }
        call_enter(&call);
    } while (call_retries(&call, scal_allocator_create(chain, length, &policy, created)));
    lua_settop(L, CREATED);
    return call_end(&call, 1);
}

int allocator_scoped(lua_State *L) {
    struct call call = call_begin(L, "scoped");
    int length = lua_gettop(L);
    lua_createtable(L, length, 0);
    for (int level = 1; level <= length; level++) {
        (void)argument_resource(&call, level);
        lua_pushvalue(L, level);
        lua_rawseti(L, -2, level);
    }
    lua_insert(L, 1);
    return allocator_new(L);
}

static bool stands_for_allocator(const struct call *call, int index) {
    enum userdata_type type = userdata_type(call->L, call->runtime, index);
    return type == USERDATA_RESOURCE || type == USERDATA_ALLOCATOR;
}

int allocator_equal(lua_State *L) {
    struct call call = call_begin(L, "__eq");
    lua_pushboolean(
        L, stands_for_allocator(&call, 1) && stands_for_allocator(&call, 2) &&
               scal_allocator_equal(argument_allocator(&call, 1), argument_allocator(&call, 2)));
    return 1;
}

int allocator_outer(lua_State *L) {
    struct call call = call_begin(L, "outer");
    resource_push(L, call.runtime, scal_allocator_outer(argument_allocator(&call, 1)));
    return 1;
}

int allocator_inner(lua_State *L) {
    struct call call = call_begin(L, "inner");
    allocator_push(L, call.runtime, scal_allocator_inner(argument_allocator(&call, 1)));
    return 1;
}

int allocator_describe(lua_State *L) {
    enum { SHOWN_LEVELS = 8, TEXT_SIZE = 64 * (SHOWN_LEVELS + 1) };
    struct call call = call_begin(L, "__tostring");
    const scal_allocator *allocator = argument_allocator(&call, 1);
    char text[TEXT_SIZE] = "";
    bool has_more = true;
    for (size_t level = 0; has_more && level < SHOWN_LEVELS; level++) {
        scal_stats stats;
        size_t length = strlen(text);
        raise_unless_ok(L, scal_resource_stats(scal_allocator_outer(allocator), &stats));
        (void)snprintf(text + length, sizeof text - length, "%s%.60s", level != 0 ? ", " : "",
                       stats.name);
        has_more = scal_allocator_inner(allocator) != allocator;
        allocator = scal_allocator_inner(allocator);
    }
    lua_pushfstring(L, "allocator{%s%s}", text, has_more ? ", ..." : "");
    return 1;
}
