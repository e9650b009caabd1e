/* Lua's collector sees a handle as a few bytes. It is told here what only it can free. */
#ifndef SCAL_COLLECTOR_H
#define SCAL_COLLECTOR_H

#include "runtime/runtime.h"

void collector_settle(lua_State *L, struct runtime *runtime);

/* Charges for the heap's growth. May run finalizers. */
static inline void collector_charge(lua_State *L, struct runtime *runtime) {
    size_t footprint = runtime->is_open ? scal_resource_footprint(runtime->heap) : 0;
    if (UNLIKELY(footprint > runtime->footprint_ceiling || footprint < runtime->footprint_floor)) {
        collector_settle(L, runtime);
    }
}

/* Charges for one more userdata with a finalizer: those outrun the collector otherwise. */
void collector_charge_cleanup(lua_State *L, struct runtime *runtime);

/* Collects everything, stopped or not, and has the resources give back what they do not use. */
void collector_make_room(lua_State *L, const struct runtime *runtime);

#endif
