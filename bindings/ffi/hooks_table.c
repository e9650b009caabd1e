#include "ffi/hooks_table.h"

#include "ffi/libffi.h"
#include "runtime/argument.h"
#include "scal/hooks.h"

/* Its address is the function's key in the registry. */
static const char registry_key;

/* The function's upvalues, after the runtime. */
enum {
    UPVALUE_ANCHORS = 2, /* the set of resources that have hooks and were last seen open */
    UPVALUE_HOOKS_BOXES, /* weak keys: a resource, or a table of its hooks, to their hooks_box */
    UPVALUE_METATABLE,   /* of hooks boxes */
    UPVALUE_COUNTDOWN    /* how many hooks may be made before the anchors are next swept */
};

enum { RESOURCE = 1, HOOKS_BOX };

struct hooks_box {
    struct finalizable finalizable;
    bool was_spared;
};

static void release_hooks(struct cleanup *cleanup) { scal_hooks_destroy(cleanup->pointer); }

/* A finalizer that runs after this one may yet make a library free its blocks, so the hooks stay
 * for one more collection. When the state is closing there is none, and the runtime drops them. */
static int finalize_hooks_box(lua_State *L) {
    struct hooks_box *hooks_box = lua_touserdata(L, 1);
    if (hooks_box->was_spared) {
        finalizable_end(runtime_of(L), &hooks_box->finalizable);
    } else {
        hooks_box->was_spared = true;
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
            const struct cleanup *cleanup = finalizable_cleanup(runtime, lua_touserdata(L, -2));
            if (cleanup != NULL && scal_resource_check(cleanup->resource) == SCAL_OK) {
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

/* Sets the hooks_box as the value of the key at `index`, in the table that is that upvalue. */
static void set_hooks_box(lua_State *L, int upvalue, int index) {
    lua_pushvalue(L, index);
    lua_pushvalue(L, HOOKS_BOX);
    lua_rawset(L, lua_upvalueindex(upvalue));
}

/* Puts the resource's hooks_box in its slot, if it has one. */
static bool find_hooks_box(lua_State *L) {
    lua_pushvalue(L, RESOURCE);
    bool is_found = lua_rawget(L, lua_upvalueindex(UPVALUE_HOOKS_BOXES)) != LUA_TNIL;
    lua_copy(L, is_found ? -1 : HOOKS_BOX, HOOKS_BOX);
    lua_pop(L, 1);
    return is_found;
}

static void make_hooks_box(const struct call *call) {
    lua_State *L = call->L;
    sweep_anchors(L, call->runtime);
    struct hooks_box *hooks_box = lua_newuserdatauv(L, sizeof *hooks_box, 0);
    *hooks_box = (struct hooks_box){0};
    lua_pushvalue(L, lua_upvalueindex(UPVALUE_METATABLE));
    lua_setmetatable(L, -2);
    lua_replace(L, HOOKS_BOX);
    struct cleanup *cleanup =
        finalizable_add_cleanup(L, call->runtime, &hooks_box->finalizable, release_hooks);
    /* A finalizer may have asked for the same hooks by now. */
    if (find_hooks_box(L)) {
        return;
    }
    scal_hooks *hooks = NULL;
    raise_unless_ok(L, scal_hooks_create(argument_resource(call, RESOURCE), &hooks));
    cleanup->pointer = hooks;
    set_hooks_box(L, UPVALUE_ANCHORS, RESOURCE);
    set_hooks_box(L, UPVALUE_HOOKS_BOXES, RESOURCE);
}

static void set_pointer(lua_State *L, const char *name, void *address) {
    lua_pushlightuserdata(L, address);
    lua_setfield(L, -2, name);
}

static int ffi_hooks(lua_State *L) {
    struct call call = call_begin(L, "hooks");
    raise_unless_ok(L, scal_resource_check(argument_resource(&call, RESOURCE)));
    lua_settop(L, HOOKS_BOX);
    if (!find_hooks_box(L)) {
        make_hooks_box(&call);
    }
    const struct cleanup *cleanup = finalizable_cleanup(call.runtime, lua_touserdata(L, HOOKS_BOX));
    if (cleanup == NULL) {
        raise_error(L, SCAL_RELEASED, "the hooks of this resource have been collected");
    }
    /* A copy, since making the table can run finalizers. */
    const scal_hooks hooks = *(scal_hooks *)cleanup->pointer;
    lua_createtable(L, 0, 4);
    set_pointer(L, "malloc", AS_ADDRESS(hooks.malloc));
    set_pointer(L, "calloc", AS_ADDRESS(hooks.calloc));
    set_pointer(L, "realloc", AS_ADDRESS(hooks.realloc));
    set_pointer(L, "free", AS_ADDRESS(hooks.free));
    set_hooks_box(L, UPVALUE_HOOKS_BOXES, lua_gettop(L));
    return 1;
}

void hooks_push_function(lua_State *L) {
    static const luaL_Reg hooks_box_functions[] = {{"__gc", finalize_hooks_box}, {NULL, NULL}};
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
    runtime_set_functions(L, hooks_box_functions);
    lua_pushinteger(L, 0);
    lua_pushcclosure(L, ffi_hooks, UPVALUE_COUNTDOWN);
    lua_pushvalue(L, -1);
    lua_rawsetp(L, LUA_REGISTRYINDEX, &registry_key);
}
