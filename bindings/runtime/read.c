#include "runtime/read.h"

#include "runtime/handle.h"

_Static_assert(sizeof(lua_Integer) == sizeof(int64_t) && sizeof(lua_Number) == sizeof(double),
               "scal needs Lua with 64-bit numbers");

static scal_value read_userdata(lua_State *L, int index, struct reference *storage) {
    const struct runtime *runtime = runtime_find(L);
    lua_pop(L, 1);
    enum userdata_type type = userdata_type(L, runtime, index);
    if (is_handle_type(type)) {
        return scal_nested(handle_container(lua_touserdata(L, index)));
    }
    if (type == USERDATA_GIVE) {
        return scal_give(scal_nested(handle_container(given_handle(L, index))));
    }
    return reference_value(L, index, type == USERDATA_REF, storage);
}

void read_other(lua_State *L, int index, int type, struct reference *storage, scal_value *value) {
    switch (type) {
    case LUA_TBOOLEAN: *value = scal_boolean(lua_toboolean(L, index)); break;
    case LUA_TLIGHTUSERDATA: *value = scal_pointer(lua_touserdata(L, index)); break;
    case LUA_TUSERDATA: *value = read_userdata(L, index, storage); break;
    case LUA_TFUNCTION:
    case LUA_TTHREAD: *value = reference_value(L, index, false, storage); break;
    default: *value = scal_nil(); break;
    }
}
