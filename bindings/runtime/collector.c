#include "runtime/collector.h"

#include <limits.h>

enum { KIBIBYTE = 1024, SLACK = 64 * KIBIBYTE, CLEANUPS_PER_STEP = 256, CLEANUP_COST = 192 };

static void step(lua_State *L, size_t bytes) {
    if (bytes >= KIBIBYTE && lua_gc(L, LUA_GCISRUNNING) == 1) {
        lua_gc(L, LUA_GCSTEP, (int)size_min(bytes / KIBIBYTE, INT_MAX));
    }
}

void collector_settle(lua_State *L, struct runtime *runtime) {
    size_t footprint = runtime->is_open ? scal_resource_footprint(runtime->heap) : 0;
    size_t owed = footprint - size_min(footprint, runtime->footprint_paid);
    /* Freed bytes stay paid for, so that an arena per frame drives no collections; but only as many
     * as Lua itself would let lie as garbage. Inside a finalizer the count is -1. */
    int kibibytes = lua_gc(L, LUA_GCCOUNT);
    size_t credit = kibibytes > 0 ? (size_t)kibibytes * KIBIBYTE : 0;
    runtime->footprint_paid = size_min(runtime->footprint_paid + owed, footprint + credit);
    runtime->footprint_floor = footprint - size_min(footprint, SLACK);
    runtime->footprint_ceiling = runtime->footprint_paid + SLACK;
    step(L, owed);
}

void collector_charge_cleanup(lua_State *L, struct runtime *runtime) {
    if (++runtime->cleanups_unpaid == CLEANUPS_PER_STEP) {
        runtime->cleanups_unpaid = 0;
        step(L, (size_t)CLEANUPS_PER_STEP * CLEANUP_COST);
    }
}

void collector_make_room(lua_State *L, const struct runtime *runtime) {
    lua_gc(L, LUA_GCCOLLECT);
    if (runtime->is_open) {
        (void)scal_resource_trim(runtime->heap);
    }
}
