/* What scal keeps for one Lua state.
 *
 * Any Lua call that allocates can run a finalizer, which can end or change any container, and can
 * raise an error, which skips the rest of a C function. Three rules deal with both, everywhere:
 * - Reading arguments never allocates, so what was read is still good when the core is called.
 * - The core never sees a Lua error: callbacks run protected, and fail with a status.
 * - A result is held, or copied, before anything is allocated for it (push.c). */
#ifndef SCAL_RUNTIME_H
#define SCAL_RUNTIME_H

#include "scal/binding.h"
#include "scal/scal.h"
#include "support/ring.h"
#include "support/support.h"

#include <lauxlib.h>
#include <lua.h>

#if LUA_VERSION_NUM != 504
#error "scal needs Lua 5.4"
#endif

enum userdata_type {
    USERDATA_HANDLE,
    USERDATA_LEASED_HANDLE, /* a handle with no finalizer */
    USERDATA_GIVE,
    USERDATA_REF,
    USERDATA_RESOURCE,
    USERDATA_ALLOCATOR,
    USERDATA_CURSOR,
    USERDATA_LEASE,
    USERDATA_NATIVE, /* starts with a struct native_function */
    USERDATA_FOREIGN /* and anything that is no full userdata */
};

/* The slots of the side thread's stack. */
enum { SIDE_REFERENCES = 1, SIDE_ERROR };

struct text {
    char *bytes;
    size_t length;
    size_t capacity;
};

struct runtime {
    bool is_open; /* false once lua_close has run the finalizer */
    bool has_callback_error;
    lua_State *running; /* the thread that is inside the core, if any */
    lua_State *main_thread;
    lua_State *side_thread; /* an idle thread: its stack can be used at any moment */
    scal_resource *heap;
    scal_resource *metadata; /* the binding's own memory, kept out of the heap's figures */

    /* The collector is charged when the heap's footprint leaves this range. */
    size_t footprint_floor;
    size_t footprint_ceiling;
    size_t footprint_paid;
    unsigned cleanups_unpaid;

    struct ring cleanups;
    struct ring references;
    struct text text;

    const void *metatable_addresses[USERDATA_FOREIGN];
    /* References into the registry. */
    int metatables[USERDATA_FOREIGN];
    int methods;   /* of containers */
    int resources; /* weak: a resource's address to its userdata */
    int leases;    /* weak: a resource's address to its lease */
};

/* The runtime of the running function, which has it as its first upvalue. */
static inline struct runtime *runtime_of(lua_State *L) {
    return lua_touserdata(L, lua_upvalueindex(1));
}

/* Pushes the state's runtime and returns it; or pushes nil and returns NULL. Never allocates. */
struct runtime *runtime_find(lua_State *L);

/* Pushes a new runtime, which has no metatables yet. */
struct runtime *runtime_create(lua_State *L);

/* Makes the complete runtime at `index` the one that runtime_find() finds. */
void runtime_publish(lua_State *L, int index);

/* Raises `released` once the state is closing. */
void runtime_check(lua_State *L, const struct runtime *runtime);

/* Sets `functions`, with the runtime as their upvalue, in the table on top of the stack. */
void runtime_set_functions(lua_State *L, const luaL_Reg *functions);

static inline void push_from_registry(lua_State *L, int reference) {
    lua_rawgeti(L, LUA_REGISTRYINDEX, reference);
}

#endif
