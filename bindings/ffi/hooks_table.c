#include "ffi/hooks_table.h"

#include "ffi/libffi.h"
#include "runtime/argument.h"
#include "scal/hooks.h"

/* Its address is the function's key in the registry. */
static const char registry_key;

/* The function's upvalues, after the runtime. */
enum {
    UPVALUE_ANCHORS = 2, /* the set of resources that have hooks and were last seen open */
    UPVALUE_KEEPERS,     /* weak keys: a resource, or a table of its hooks, to their keeper */
    UPVALUE_METATABLE,   /* of keepers */
    UPVALUE_COUNTDOWN    /* how many hooks may be made before the anchors are next swept */
};

enum { RESOURCE = 1, KEEPER };

struct keeper {
    struct owner owner;
    bool was_spared;
};

static void release_hooks(struct claim *claim) { scal_hooks_destroy(claim->pointer); }

/* A finalizer that runs after this one may yet make a library free its blocks, so the hooks stay
 * for one more collection. When the state is closing there is none, and the runtime drops them. */
static int finalize_keeper(lua_State *L) {
    struct keeper *keeper = lua_touserdata(L, 1);
    if (keeper->was_spared) {
        owner_drop(runtime_of(L), &keeper->owner);
    } else {
        keeper->was_spared = true;
        lua_getmetatable(L, 1);
        lua_setmetatable(L, 1);
    }
    return 0;
}

/* Lets go of the resources that have closed. The open ones are visited O(1) times for each call. */
static void sweep_anchors(lua_State *L, const struct runtime *runtime) {
    const int anchors = lua_upvalueindex(UPVALUE_ANCHORS);
    lua_Integer countdown = lua_tointeger(L, lua_upvalueindex(UPVALUE_COUNTDOWN)) - 1;
    if (countdown < 0) {
        countdown = 0;
        for (lua_pushnil(L); lua_next(L, anchors); lua_pop(L, 1)) {
            const struct claim *claim = owner_get(runtime, lua_touserdata(L, -2));
            if (claim != NULL && scal_resource_check(claim->resource) == SCAL_OK) {
                countdown++;
            } else {
                lua_pushvalue(L, -2);
                lua_pushnil(L);
                lua_rawset(L, anchors);
            }
        }
    }
    lua_pushinteger(L, countdown);
    lua_replace(L, lua_upvalueindex(UPVALUE_COUNTDOWN));
}

/* Sets the keeper as the value of the key at `index`, in the table that is that upvalue. */
static void set_keeper(lua_State *L, int upvalue, int index) {
    lua_pushvalue(L, index);
    lua_pushvalue(L, KEEPER);
    lua_rawset(L, lua_upvalueindex(upvalue));
}

/* Puts the resource's keeper in its slot, if it has one. */
static bool find_keeper(lua_State *L) {
    lua_pushvalue(L, RESOURCE);
    bool is_found = lua_rawget(L, lua_upvalueindex(UPVALUE_KEEPERS)) != LUA_TNIL;
    lua_copy(L, is_found ? -1 : KEEPER, KEEPER);
    lua_pop(L, 1);
    return is_found;
}

static void make_keeper(const struct call *call) {
    lua_State *L = call->L;
    sweep_anchors(L, call->runtime);
    struct keeper *keeper = lua_newuserdatauv(L, sizeof *keeper, 0);
    *keeper = (struct keeper){0};
    lua_pushvalue(L, lua_upvalueindex(UPVALUE_METATABLE));
    lua_setmetatable(L, -2);
    lua_replace(L, KEEPER);
    struct claim *claim = owner_claim(L, call->runtime, &keeper->owner, release_hooks);
    /* A finalizer may have asked for the same hooks by now. */
    if (find_keeper(L)) {
        return;
    }
    scal_hooks *hooks = NULL;
    raise_unless_ok(L, scal_hooks_create(argument_resource(call, RESOURCE), &hooks));
    claim->pointer = hooks;
    set_keeper(L, UPVALUE_ANCHORS, RESOURCE);
    set_keeper(L, UPVALUE_KEEPERS, RESOURCE);
}

static void set_pointer(lua_State *L, const char *name, void *address) {
    lua_pushlightuserdata(L, address);
    lua_setfield(L, -2, name);
}

static int ffi_hooks(lua_State *L) {
    struct call call = call_begin(L, "hooks");
    raise_unless_ok(L, scal_resource_check(argument_resource(&call, RESOURCE)));
    lua_settop(L, KEEPER);
    if (!find_keeper(L)) {
        make_keeper(&call);
    }
    const struct keeper *keeper = lua_touserdata(L, KEEPER);
    const scal_hooks *hooks = keeper->owner.claim->pointer;
    lua_createtable(L, 0, 4);
    set_pointer(L, "malloc", AS_ADDRESS(hooks->malloc));
    set_pointer(L, "calloc", AS_ADDRESS(hooks->calloc));
    set_pointer(L, "realloc", AS_ADDRESS(hooks->realloc));
    set_pointer(L, "free", AS_ADDRESS(hooks->free));
    set_keeper(L, UPVALUE_KEEPERS, lua_gettop(L));
    return 1;
}

void hooks_push_function(lua_State *L) {
    static const luaL_Reg keeper_functions[] = {{"__gc", finalize_keeper}, {NULL, NULL}};
    if (lua_rawgetp(L, LUA_REGISTRYINDEX, &registry_key) != LUA_TNIL) {
        return;
    }
    lua_pop(L, 1);
    runtime_find(L);
    lua_newtable(L);

    lua_newtable(L);
    lua_createtable(L, 0, 1);
    lua_pushliteral(L, "k");
    lua_setfield(L, -2, "__mode");
    lua_setmetatable(L, -2);

    lua_newtable(L);
    runtime_set_functions(L, keeper_functions);
    lua_pushinteger(L, 0);
    lua_pushcclosure(L, ffi_hooks, UPVALUE_COUNTDOWN);
    lua_pushvalue(L, -1);
    lua_rawsetp(L, LUA_REGISTRYINDEX, &registry_key);
}
