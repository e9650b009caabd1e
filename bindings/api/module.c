/* The table that `require "scal"` returns. */
#include "scal/lua.h"

#include "api/functions.h"
#include "api/metatables.h"
#include "runtime/error.h"
#include "runtime/resource.h"

enum { MODULE = 1, HEAP };

/* The upvalues of on_heap(), after the two that the method expects. */
enum { UPVALUE_HEAP = 3, UPVALUE_MODULE, UPVALUE_METHOD };

/* Makes `scal.NAME(...)` of `scal.heap:NAME(...)`, with no second Lua call. */
static int on_heap(lua_State *L) {
    if (lua_rawequal(L, 1, lua_upvalueindex(UPVALUE_MODULE))) {
        raise_error(L, SCAL_BAD_ARGUMENT, "write a dot after scal, not a colon");
    }
    lua_pushvalue(L, lua_upvalueindex(UPVALUE_HEAP));
    lua_insert(L, 1);
    return lua_tocfunction(L, lua_upvalueindex(UPVALUE_METHOD))(L);
}

static void export_heap_method(lua_State *L, const char *name, scal_kind kind) {
    runtime_find(L);
    lua_pushinteger(L, kind);
    lua_pushvalue(L, HEAP);
    lua_pushvalue(L, MODULE);
    lua_getfield(L, HEAP, name);
    lua_pushcclosure(L, on_heap, UPVALUE_METHOD);
    lua_setfield(L, MODULE, name);
}

static void export_container_methods(lua_State *L, const struct runtime *runtime) {
    push_from_registry(L, runtime->methods);
    for (lua_pushnil(L); lua_next(L, -2);) {
        lua_setfield(L, MODULE, lua_tostring(L, -2));
    }
}

int luaopen_scal(lua_State *L) {
    static const char *const heap_methods[] = {"arena", "pool", "tracker", "report", "from"};
    static const luaL_Reg functions[] = {{"allocator", allocator_new},
                                         {"scoped", allocator_scoped},
                                         {"scope", scope_run},
                                         {"ref", table_ref},
                                         {NULL, NULL}};
    struct runtime *runtime = runtime_require(L);
    lua_settop(L, 0);
    lua_newtable(L);
    runtime_set_functions(L, functions);
    runtime_set_functions(L, everyday_functions);
    resource_push(L, runtime, runtime->heap);
    for (size_t index = 0; index < COUNT_OF(heap_methods); index++) {
        export_heap_method(L, heap_methods[index], 0);
    }
    for (scal_kind kind = SCAL_VECTOR; scal_kind_name(kind) != NULL; kind++) {
        export_heap_method(L, scal_kind_name(kind), kind);
    }
    export_container_methods(L, runtime);
    lua_settop(L, HEAP);
    lua_setfield(L, MODULE, "heap");
    lua_pushlightuserdata(L, NULL);
    lua_setfield(L, MODULE, "null");
    lua_pushstring(L, scal_version());
    lua_setfield(L, MODULE, "version");
    return 1;
}
