/* Puts the functions that SWIG generated into the metatables of scal's userdata. */
#include "api/metatables.h"

#include "api/functions.h"
#include "runtime/error.h"
#include "runtime/handle.h"
#include "runtime/lifecycle.h"

/* The stack while a metatable is filled. */
enum { RUNTIME = 1, METATABLE, METHODS };

static void set_function(lua_State *L, int table, const char *name, lua_CFunction function) {
    lua_pushvalue(L, RUNTIME);
    lua_pushcclosure(L, function, 1);
    lua_setfield(L, table, name);
}

static void set_constructors(lua_State *L, lua_CFunction create) {
    for (scal_kind kind = SCAL_VECTOR; scal_kind_name(kind) != NULL; kind++) {
        lua_pushvalue(L, RUNTIME);
        lua_pushinteger(L, kind);
        lua_pushcclosure(L, create, 2);
        lua_setfield(L, METHODS, scal_kind_name(kind));
    }
}

static void set_functions(lua_State *L, const luaL_Reg *functions) {
    for (; functions->name != NULL; functions++) {
        if (strcmp(functions->name, "create") == 0) {
            set_constructors(L, functions->func);
        } else {
            set_function(L, functions->name[0] == '_' ? METATABLE : METHODS, functions->name,
                         functions->func);
        }
    }
}

/* Leaves the metatable and the methods on the stack. Either list may be NULL. */
static void define(lua_State *L, enum userdata_type type, const char *name,
                   const luaL_Reg *functions, const luaL_Reg *more_functions) {
    lua_settop(L, RUNTIME);
    userdata_define(L, lua_touserdata(L, RUNTIME), type, name);
    lua_newtable(L);
    if (functions != NULL) {
        lua_pushvalue(L, METHODS);
        lua_setfield(L, METATABLE, "__index");
        set_functions(L, functions);
    }
    if (more_functions != NULL) {
        set_functions(L, more_functions);
    }
    lua_getfield(L, METHODS, "close");
    lua_setfield(L, METATABLE, "__close");
}

/* As define(), for a userdata whose __gc must run its cleanup. */
static void define_finalizable(lua_State *L, enum userdata_type type, const char *name,
                               const luaL_Reg *functions, const luaL_Reg *more_functions) {
    define(L, type, name, functions, more_functions);
    finalizable_push_gc(L, RUNTIME, type);
    lua_setfield(L, METATABLE, "__gc");
}

/* A method's name hides a key. So a plain map has no methods, and the other keyed kinds have only
 * those of the first release. A collected handle has kind 0, and needs `close`. */
static void assign_methods(struct runtime *runtime, int sequence_methods) {
    for (scal_kind kind = 0; kind < (scal_kind)KIND_LIMIT; kind++) {
        unsigned traits = scal_kind_traits(kind);
        if ((traits & (SCAL_IS_SEQUENCE | SCAL_IS_ADAPTOR)) != 0) {
            runtime->methods_by_kind[kind] = sequence_methods;
        } else {
            bool is_plain_map = (traits & (SCAL_IS_MAP | SCAL_IS_MULTI)) == SCAL_IS_MAP;
            runtime->methods_by_kind[kind] = is_plain_map ? NO_METHODS : runtime->methods;
        }
    }
}

static int set_up(lua_State *L) {
    static const luaL_Reg allocator_functions[] = {{"outer", allocator_outer},
                                                   {"inner", allocator_inner},
                                                   {"__eq", allocator_equal},
                                                   {"__tostring", allocator_describe},
                                                   {NULL, NULL}};
    struct runtime *runtime = runtime_create(L);
    define(L, USERDATA_GIVE, "scal.give", NULL, NULL);
    define(L, USERDATA_REF, "scal.ref", NULL, NULL);
    define_finalizable(L, USERDATA_LEASE, "scal.lease", NULL, NULL);
    define_finalizable(L, USERDATA_CURSOR, "scal.cursor", cursor_functions, NULL);
    define_finalizable(L, USERDATA_RESOURCE, "scal.resource", constructor_functions,
                       resource_functions);
    define_finalizable(L, USERDATA_ALLOCATOR, "scal.allocator", constructor_functions,
                       allocator_functions);
    /* Both types of handle find their methods through __index, by kind. Each definition leaves one
     * of the two tables of methods on the stack. */
    define(L, USERDATA_HANDLE, "scal.container", container_functions, NULL);
    set_function(L, METATABLE, "__gc", handle_finalize);
    runtime->methods = luaL_ref(L, LUA_REGISTRYINDEX);
    define(L, USERDATA_LEASED_HANDLE, "scal.container", container_functions, everyday_functions);
    assign_methods(runtime, luaL_ref(L, LUA_REGISTRYINDEX));
    runtime_start(L, RUNTIME);
    return 0;
}

struct runtime *runtime_require(lua_State *L) {
    luaL_checkversion(L);
    luaL_checkstack(L, LUA_MINSTACK, NULL);
    if (runtime_find(L) == NULL) {
        lua_pushcfunction(L, set_up);
        lua_call(L, 0, 0);
    }
    struct runtime *runtime = runtime_find(L);
    lua_pop(L, 2);
    runtime_check(L, runtime);
    return runtime;
}
