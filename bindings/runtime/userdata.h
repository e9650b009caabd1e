/* scal's own userdata, told apart by metatables that scripts cannot reach. */
#ifndef SCAL_USERDATA_H
#define SCAL_USERDATA_H

#include "runtime/runtime.h"

/* The start of every userdata that has a cleanup (cleanup.h). */
struct finalizable {
    struct cleanup *cleanup; /* NULL once it has run */
};

/* The userdata of a container (handle.h). */
struct handle {
    struct finalizable finalizable;    /* has no cleanup in a leased handle */
    const struct finalizable *kept_by; /* `finalizable`, or else the lease */
    struct runtime *runtime;
    const void *mark; /* &ended_container, which no other userdata has in this place */
    /* All zero until the handle is complete. One with a cleanup works through the hold in that, and
     * keeps this copy only to tell its kind. */
    scal_container container;
};

static inline bool is_handle_type(enum userdata_type type) {
    return type == USERDATA_HANDLE || type == USERDATA_LEASED_HANDLE;
}

/* The type that the metatable on top of the stack stands for. */
static ALWAYS_INLINE enum userdata_type metatable_type(lua_State *L,
                                                       const struct runtime *runtime) {
    const void *metatable = lua_topointer(L, -1);
    enum userdata_type type = USERDATA_HANDLE;
    while (type != USERDATA_FOREIGN && runtime->metatable_addresses[type] != metatable) {
        type++;
    }
    return type;
}

static ALWAYS_INLINE enum userdata_type userdata_type(lua_State *L, const struct runtime *runtime,
                                                      int index) {
    if (!lua_getmetatable(L, index)) {
        return USERDATA_FOREIGN;
    }
    enum userdata_type type = metatable_type(L, runtime);
    lua_pop(L, 1);
    return type;
}

/* The userdata at `index`, or NULL if that is not one of `type`. */
static inline void *userdata_test(lua_State *L, const struct runtime *runtime, int index,
                                  enum userdata_type type) {
    return userdata_type(L, runtime, index) == type ? lua_touserdata(L, index) : NULL;
}

/* Pushes a zeroed userdata. */
static inline void *userdata_push(lua_State *L, const struct runtime *runtime,
                                  enum userdata_type type, size_t size, int user_values) {
    void *userdata = memset(lua_newuserdatauv(L, size, user_values), 0, size);
    push_from_registry(L, runtime->metatables[type]);
    lua_setmetatable(L, -2);
    return userdata;
}

/* Pushes the metatable of `type`, new and hidden from scripts. */
static inline void userdata_define(lua_State *L, struct runtime *runtime, enum userdata_type type,
                                   const char *name) {
    lua_newtable(L);
    lua_pushstring(L, name);
    lua_pushvalue(L, -1);
    lua_setfield(L, -3, "__name");
    lua_setfield(L, -2, "__metatable");
    lua_pushvalue(L, -1);
    runtime->metatables[type] = luaL_ref(L, LUA_REGISTRYINDEX);
    runtime->metatable_addresses[type] = lua_topointer(L, -1);
}

#endif
