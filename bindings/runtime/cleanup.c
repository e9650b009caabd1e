#include "runtime/cleanup.h"

#include "runtime/collector.h"
#include "runtime/error.h"

/* A collection frees cleanups by the thousand, which malloc takes slowly. Keeping some takes a
 * tenth off reading an element of a pool. */
enum { MOST_SPARE_CLEANUPS = 2048 };

static struct cleanup *allocate_cleanup(struct runtime *runtime) {
    struct cleanup *spare = runtime->spare_cleanups;
    if (spare == NULL) {
        return scal_allocate(runtime->metadata, sizeof *spare, _Alignof(struct cleanup));
    }
    runtime->spare_cleanups = spare->pointer;
    runtime->spare_cleanup_count--;
    return spare;
}

static void free_cleanup(struct runtime *runtime, struct cleanup *cleanup) {
    if (runtime->is_open && runtime->spare_cleanup_count < MOST_SPARE_CLEANUPS) {
        cleanup->pointer = runtime->spare_cleanups;
        runtime->spare_cleanups = cleanup;
        runtime->spare_cleanup_count++;
    } else {
        scal_deallocate(runtime->metadata, cleanup, sizeof *cleanup, _Alignof(struct cleanup));
    }
}

struct cleanup *finalizable_add_cleanup(lua_State *L, struct runtime *runtime,
                                        struct finalizable *finalizable,
                                        void (*release)(struct cleanup *)) {
    ASSERT(release != NULL);
    runtime_check(L, runtime);
    collector_charge_cleanup(L, runtime);
    struct cleanup *cleanup = allocate_cleanup(runtime);
    if (cleanup == NULL) {
        collector_make_room(L, runtime);
        cleanup = allocate_cleanup(runtime);
    }
    if (cleanup == NULL) {
        raise_error(L, SCAL_NO_MEMORY, "%s", scal_error_message());
    }
    memset(cleanup, 0, sizeof *cleanup);
    cleanup->release = release;
    ring_insert(&runtime->cleanups, &cleanup->link);
    finalizable->cleanup = cleanup;
    return cleanup;
}

struct cleanup *finalizable_push(lua_State *L, struct runtime *runtime, enum userdata_type type,
                                 void (*release)(struct cleanup *)) {
    return finalizable_add_cleanup(
        L, runtime, userdata_push(L, runtime, type, sizeof(struct finalizable), 0), release);
}

struct cleanup *finalizable_check(lua_State *L, const struct runtime *runtime, int index,
                                  enum userdata_type type, const char *subject,
                                  const char *wanted) {
    const struct finalizable *finalizable = userdata_test(L, runtime, index, type);
    if (finalizable == NULL) {
        raise_type(L, index, subject, wanted);
    }
    runtime_check(L, runtime);
    if (finalizable->cleanup == NULL) {
        raise_error(L, SCAL_RELEASED, "%s got %s that has been closed or collected", subject,
                    wanted);
    }
    return finalizable->cleanup;
}

static void cleanup_run(struct runtime *runtime, struct cleanup *cleanup) {
    ASSERT(!ring_is_empty(&cleanup->link)); /* it has not run before */
    ring_remove(&cleanup->link);
    cleanup->release(cleanup);
    free_cleanup(runtime, cleanup);
}

void finalizable_end(struct runtime *runtime, struct finalizable *finalizable) {
    struct cleanup *cleanup = finalizable_cleanup(runtime, finalizable);
    finalizable->cleanup = NULL;
    if (cleanup != NULL) {
        cleanup_run(runtime, cleanup);
    }
}

void finalizable_collect(struct runtime *runtime, struct finalizable *finalizable) {
    size_t footprint = heap_footprint(runtime);
    size_t references = runtime->reference_count;
    finalizable_end(runtime, finalizable);
    runtime_evacuate(runtime);
    collector_note_finalizer(runtime, footprint, references);
}

static int finalize(lua_State *L) {
    struct runtime *runtime = runtime_of(L);
    enum userdata_type type = (enum userdata_type)lua_tointeger(L, lua_upvalueindex(2));
    struct finalizable *finalizable = userdata_test(L, runtime, 1, type);
    if (finalizable == NULL) {
        raise_type(L, 1, "__gc", "a userdata of its own");
    }
    finalizable_collect(runtime, finalizable);
    return 0;
}

void finalizable_push_gc(lua_State *L, int runtime_index, enum userdata_type type) {
    lua_pushvalue(L, runtime_index);
    lua_pushinteger(L, type);
    lua_pushcclosure(L, finalize, 2);
}

void cleanups_run_all(struct runtime *runtime) {
    /* Userdata still point at these cleanups; finalizable_cleanup() hides them from here on. */
    ASSERT(!runtime->is_open);
    while (!ring_is_empty(&runtime->cleanups)) {
        cleanup_run(runtime, CONTAINER_OF(runtime->cleanups.previous, struct cleanup, link));
    }
    while (runtime->spare_cleanups != NULL) {
        free_cleanup(runtime, allocate_cleanup(runtime));
    }
}
