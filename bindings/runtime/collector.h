/* Lua's collector sees a handle as a few bytes, however large the container behind it. Left alone,
 * it would let dropped containers pile up. So it is charged for the growth of the heap's footprint,
 * as if Lua had allocated those bytes, and asked for a full collection where that is not enough.
 *
 * Nothing here changes the collector's mode or settings, and only collector_make_room() runs a
 * collector that has been stopped. */
#ifndef SCAL_COLLECTOR_H
#define SCAL_COLLECTOR_H

#include "runtime/runtime.h"

/* The bytes that the state's resources hold from the system. */
static inline size_t heap_footprint(const struct runtime *runtime) {
    return runtime->is_open ? scal_resource_footprint(runtime->heap) : 0;
}

/* The slow part of collector_charge(). */
void collector_settle(lua_State *L, struct runtime *runtime);

/* Charges for the heap's growth. May run finalizers. */
static inline void collector_charge(lua_State *L, struct runtime *runtime) {
    size_t footprint = heap_footprint(runtime);
    if (UNLIKELY(footprint > runtime->account.ceiling || footprint < runtime->account.floor)) {
        collector_settle(L, runtime);
    }
}

/* Charges for one more userdata with a finalizer: those outrun the collector otherwise. May run
 * finalizers. */
void collector_charge_cleanup(lua_State *L, struct runtime *runtime);

/* Notes what a finalizer has freed, given the footprint and the count of references before it. */
void collector_note_finalizer(struct runtime *runtime, size_t footprint, size_t references);

/* Starts to note the end of each full cycle. The runtime must be published before Lua next
 * allocates. */
void collector_watch_cycles(lua_State *L);

/* Collects everything, stopped or not, and has the resources give back what they do not use. Inside
 * a finalizer it does only the second. */
void collector_make_room(lua_State *L, struct runtime *runtime);

/* Whether `L` is running a finalizer. */
bool is_inside_finalizer(lua_State *L);

#endif
