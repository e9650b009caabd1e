#include "runtime/collector.h"

#include <limits.h>

enum {
    KIBIBYTE = 1024,
    /* A step takes time in proportion to its charge. Lua steps for this many bytes of its own, so
     * to charge as often keeps the pauses as short. */
    STEP_BYTES = 8 * KIBIBYTE,
    SLACK = 64 * KIBIBYTE,         /* the footprint may fall by this much unnoticed */
    LEAST_GROWTH = 256 * KIBIBYTE, /* that is worth a full collection */
    CLEANUP_COST = 192,
    CLEANUPS_PER_STEP = (STEP_BYTES + CLEANUP_COST - 1) / CLEANUP_COST,
    LEVELS_SEARCHED = 200 /* for a finalizer; Lua takes n steps to find level n */
};

/* False inside a finalizer too. */
static bool is_running(lua_State *L) { return lua_gc(L, LUA_GCISRUNNING) == 1; }

/* 0 where Lua will not say, which is inside a finalizer. */
static size_t lua_bytes(lua_State *L) {
    int kibibytes = lua_gc(L, LUA_GCCOUNT);
    return kibibytes > 0 ? (size_t)kibibytes * KIBIBYTE : 0;
}

bool is_inside_finalizer(lua_State *L) {
    int answer = lua_gc(L, LUA_GCISRUNNING);
    if (answer != 0) {
        return answer < 0;
    }
    /* Lua 5.4.3 answers as if the collector were stopped, but its stack shows the finalizer. */
    lua_Debug frame;
    for (int level = 0; level < LEVELS_SEARCHED && lua_getstack(L, level, &frame); level++) {
        if (lua_getinfo(L, "n", &frame) && strcmp(frame.namewhat, "metamethod") == 0 &&
            strcmp(frame.name, "__gc") == 0) {
            return true;
        }
    }
    return false;
}

static NOINLINE void step(lua_State *L, size_t bytes) {
    if (bytes >= KIBIBYTE && is_running(L)) {
#if LUA_VERSION_NUM >= 505
        lua_gc(L, LUA_GCSTEP, bytes);
#else
        lua_gc(L, LUA_GCSTEP, (int)size_min(bytes / KIBIBYTE, INT_MAX));
#endif
    }
}

static NOINLINE void collect_all(lua_State *L, struct runtime *runtime) {
    ASSERT(!runtime->account.is_collecting);
    runtime->account.is_collecting = true;
    lua_gc(L, LUA_GCCOLLECT);
    runtime->account.is_collecting = false;
    runtime->account.survived = heap_footprint(runtime);
}

static bool may_collect_unasked(lua_State *L, const struct runtime *runtime) {
    return is_running(L) && !runtime->account.is_collecting;
}

/* The finalizer of an object that nothing refers to, and that asks to be finalized again each time.
 * It soon grows old, and then only a full cycle finds it: one of the incremental collector, a major
 * one of the generational collector, or collectgarbage(). */
static int note_cycle(lua_State *L) {
    struct runtime *runtime = runtime_find(L);
    if (runtime != NULL && runtime->is_open && lua_getmetatable(L, 1)) {
        runtime->account.survived = heap_footprint(runtime);
        lua_setmetatable(L, 1);
    }
    return 0;
}

void collector_watch_cycles(lua_State *L) {
    lua_newuserdatauv(L, 0, 0);
    lua_createtable(L, 0, 1);
    lua_pushcfunction(L, note_cycle);
    lua_setfield(L, -2, "__gc");
    lua_setmetatable(L, -2);
    lua_pop(L, 1);
}

/* In generational mode a charge buys only minor collections, which never free a handle that has
 * grown old, and Lua starts a major one only when its own heap has doubled. So scal starts one when
 * the footprint has grown, since the last full cycle, by more than Lua's heap: the cost of the
 * collection follows the size of that heap, so it comes to O(1) for each byte allocated. The extra
 * quarter lets an incremental cycle, which the same growth starts, finish first without a pause. */
static bool is_full_cycle_overdue(lua_State *L, const struct runtime *runtime) {
    size_t footprint = heap_footprint(runtime);
    size_t survived = runtime->account.survived;
    size_t in_lua = lua_bytes(L);
    return footprint - size_min(footprint, survived) >
           in_lua + (in_lua + survived) / 4 + LEAST_GROWTH;
}

void collector_settle(lua_State *L, struct runtime *runtime) {
    struct collector_account *account = &runtime->account;
    size_t footprint = heap_footprint(runtime);
    size_t owed = footprint - size_min(footprint, account->paid);
    /* Bytes that the script has freed stay paid for, so that an arena for each frame drives no
     * collections; but only as many as Lua itself would let lie as garbage. */
    account->paid = size_min(account->paid + owed, footprint + lua_bytes(L));
    account->floor = footprint - size_min(footprint, SLACK);
    account->ceiling = account->paid + STEP_BYTES;
    step(L, owed);
    if (is_full_cycle_overdue(L, runtime) && may_collect_unasked(L, runtime)) {
        collect_all(L, runtime);
    }
}

void collector_note_finalizer(struct runtime *runtime, size_t footprint, size_t references) {
    struct collector_account *account = &runtime->account;
    size_t remaining = heap_footprint(runtime);
    if (remaining < footprint) {
        /* It took a collection to free these bytes, so their next use must pay for another. */
        account->paid -= size_min(account->paid, footprint - remaining);
        account->ceiling = account->paid + STEP_BYTES;
        account->survived = size_min(account->survived, remaining);
    }
    account->has_let_values_go |= runtime->reference_count < references;
}

/* The Lua values that a dropped container kept alive, such as the string of a loaded image, outlast
 * it by one cycle. Lua takes them for live data and waits that much longer each time, without end.
 * Its heap should at most double between cycles; once it has tripled, two collections in a row free
 * both the containers and their values, and put Lua's estimate right. */
static NOINLINE void collect_values_let_go(lua_State *L, struct runtime *runtime) {
    struct collector_account *account = &runtime->account;
    size_t in_lua = lua_bytes(L);
    if (account->least_lua_bytes == 0 || in_lua < account->least_lua_bytes) {
        account->least_lua_bytes = in_lua;
    }
    if (in_lua / 3 > account->least_lua_bytes + LEAST_GROWTH) {
        account->has_let_values_go = false;
        collect_all(L, runtime);
        collect_all(L, runtime);
        account->least_lua_bytes = lua_bytes(L);
    }
}

void collector_charge_cleanup(lua_State *L, struct runtime *runtime) {
    if (++runtime->account.cleanups_unpaid == CLEANUPS_PER_STEP) {
        runtime->account.cleanups_unpaid = 0;
        step(L, (size_t)CLEANUPS_PER_STEP * CLEANUP_COST);
    }
    if (UNLIKELY(runtime->account.has_let_values_go) && may_collect_unasked(L, runtime)) {
        collect_values_let_go(L, runtime);
    }
}

NOINLINE void collector_make_room(lua_State *L, struct runtime *runtime) {
    /* Lua 5.4.3 would start a collection inside the one that is running the finalizer. Its stacks
     * do not show every finalizer, but `is_collecting` stops those from nesting further. */
    if (!runtime->account.is_collecting && !is_inside_finalizer(L) &&
        !is_inside_finalizer(runtime->main_thread)) {
        collect_all(L, runtime);
    }
    if (runtime->is_open) {
        (void)scal_resource_trim(runtime->heap);
    }
}
