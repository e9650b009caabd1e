/* What scal keeps for one Lua state.
 *
 * Any Lua call that allocates can run a finalizer, which can end or change any container, and can
 * raise an error, which skips the rest of a C function. Three rules deal with both, everywhere:
 * - Reading arguments never allocates, so what was read is still good when the core is called.
 * - The core never sees a Lua error: callbacks run protected, and fail with a status.
 * - A result is held, or copied, before anything is allocated for it (push.c).
 *
 * Even an allocation that runs no finalizer, such as a growing stack, may collect garbage when
 * memory is short, and that clears weak tables. So a pointer into a Lua value is good only while
 * the value is on a stack: being in a table is not enough. */
#ifndef SCAL_RUNTIME_H
#define SCAL_RUNTIME_H

#include "scal/binding.h"
#include "scal/scal.h"
#include "support/ring.h"
#include "support/support.h"

#include <lauxlib.h>
#include <lua.h>

#if LUA_VERSION_NUM != 504 && LUA_VERSION_NUM != 505
#error "scal needs Lua 5.4 or 5.5"
#endif

enum userdata_type {
    USERDATA_HANDLE,
    USERDATA_LEASED_HANDLE, /* a handle with no finalizer */
    USERDATA_GIVE,
    USERDATA_REF,
    USERDATA_RESOURCE,
    USERDATA_ALLOCATOR,
    USERDATA_CURSOR,
    USERDATA_LEASE,  /* or any other hidden userdata that only has a cleanup */
    USERDATA_NATIVE, /* starts with a struct native_function */
    USERDATA_FOREIGN /* and anything that is no full userdata */
};

/* The slots of the side thread's stack: the table of references, and a callback's error. */
enum { SIDE_REFERENCES = 1, SIDE_ERROR };

enum { KIND_LIMIT = 32, NO_METHODS = LUA_NOREF };

struct text {
    char *bytes;
    size_t length;
    size_t capacity;
};

/* What Lua's collector has been told, and what it has done about it; see collector.c. */
struct collector_account {
    size_t floor, ceiling;  /* there is nothing to do while the footprint stays between them */
    size_t paid;            /* the footprint that the collector has been charged for */
    size_t survived;        /* the footprint that the last full cycle left */
    size_t least_lua_bytes; /* an estimate of the live part of Lua's own heap, or 0 */
    unsigned cleanups_unpaid;
    bool has_let_values_go; /* a finalizer has dropped references */
    bool is_collecting;     /* scal has started a full collection, which has not returned */
};

struct runtime {
    bool is_open; /* false once lua_close has run the finalizer */
    bool has_callback_error;
    lua_State *running; /* the thread that is inside the core, if any */
    lua_State *main_thread;
    lua_State *side_thread; /* an idle thread: its stack can be used at any moment */
    scal_resource *heap;
    scal_resource *metadata; /* the binding's own memory, kept out of the heap's figures */
    struct state_allocator *allocator; /* what both draw on; see heap.c */
    scal_evacuator *evacuator; /* gives pools back the bytes of dropped elements; see handle.h */
    struct collector_account account;

    struct ring cleanups;           /* that have not run yet */
    struct cleanup *spare_cleanups; /* that have, and are kept for the next userdata */
    size_t spare_cleanup_count;
    struct ring references; /* the Lua values that the core keeps alive */
    size_t reference_count;
    int reference_slots;     /* the length of the table that holds those values */
    int free_reference_slot; /* the first of its vacant slots, or 0 */
    struct text text;

    const void *metatable_addresses[USERDATA_FOREIGN];
    /* References into the registry. */
    int metatables[USERDATA_FOREIGN];
    int methods;                     /* those that all kinds with methods have */
    int methods_by_kind[KIND_LIMIT]; /* the methods of each kind, or NO_METHODS */
    int resources;                   /* weak: a resource's address to its userdata */
    int leases; /* weak: a resource's address to its lease; and the spare handle */
};

/* The runtime of the running function, which has it as its first upvalue. */
static inline struct runtime *runtime_of(lua_State *L) {
    return lua_touserdata(L, lua_upvalueindex(1));
}

/* Pushes the state's runtime and returns it; or pushes nil and returns NULL. Never allocates. */
struct runtime *runtime_find(lua_State *L);

/* Makes the complete runtime at `index` the one that runtime_find() finds. */
void runtime_publish(lua_State *L, int index);

/* Sets `functions`, with the runtime as their upvalue, in the table on top of the stack. */
void runtime_set_functions(lua_State *L, const luaL_Reg *functions);

/* Moves out the elements that pools have dropped while scripts have handles to them. Inside a call
 * into the core that has to wait, since the call may be using those handles. */
static inline void runtime_evacuate(const struct runtime *runtime) {
    if (runtime->is_open && runtime->running == NULL) {
        scal_evacuate(runtime->evacuator);
    }
}

static inline void push_from_registry(lua_State *L, int reference) {
    lua_rawgeti(L, LUA_REGISTRYINDEX, reference);
}

#endif
