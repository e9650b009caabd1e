#include "support/world.h"

#include "support/entropy.h"
#include "support/parcel.h"

#include <stdlib.h>

enum { MOST_OWNED = 2048 };

struct world world;

static size_t requests_left;
static size_t refusals_left;

static scal_resource *resources[MOST_OWNED];
static scal_allocator *allocators[MOST_OWNED];
static scal_container handles[MOST_OWNED];
static scal_cursor cursors[MOST_OWNED];
static struct owned { size_t resources, allocators, handles, cursors; } owned;

static bool refuses(void) {
    world.requests++;
    if (requests_left != 0) {
        requests_left--;
        return false;
    }
    if (refusals_left == 0) {
        return false;
    }
    refusals_left--;
    world.refusals++;
    return true;
}

static void *counted_realloc(void *context, void *block, size_t old_size, size_t new_size) {
    (void)context;
    if (new_size == 0) {
        world.live_bytes -= old_size;
        free(block);
        return NULL;
    }
    /* The sanitizers end a program that asks for an absurd size. */
    void *resized = refuses() || new_size > (size_t)1 << 31 ? NULL : realloc(block, new_size);
    if (resized != NULL) {
        world.live_bytes += new_size - old_size;
    }
    return resized;
}

void world_fail_after(size_t requests, size_t refusals) {
    requests_left = requests;
    refusals_left = refusals;
}

int world_begin(void **state) {
    (void)state;
    world = (struct world){0};
    owned = (struct owned){0};
    parcels = (struct parcel_counts){0};
    entropy_restart();
    world_fail_after(0, 0);
    assert_ok(scal_heap_create(counted_realloc, NULL, NULL, &world.heap));
    return 0;
}

static void assert_clean(scal_resource *resource) {
    scal_faults faults;
    if (scal_resource_check(resource) == SCAL_OK &&
        scal_tracker_faults(resource, &faults) == SCAL_OK) {
        assert_int_equal(faults.leaked_bytes, 0);
        assert_int_equal(faults.double_frees + faults.wrong_sizes + faults.overruns, 0);
    }
}

int world_end(void **state) {
    (void)state;
    while (owned.cursors != 0) {
        scal_cursor_release(&cursors[--owned.cursors]);
    }
    while (owned.handles != 0) {
        scal_release(&handles[--owned.handles]);
    }
    while (owned.allocators != 0) {
        scal_allocator_release(allocators[--owned.allocators]);
    }
    while (owned.resources != 0) {
        assert_clean(resources[--owned.resources]);
        scal_resource_release(resources[owned.resources]);
    }
    assert_int_equal(stats_of(world.heap).used, 0);
    scal_resource_release(world.heap);
    assert_int_equal(world.live_bytes, 0);
    assert_int_equal(parcels.live, 0);
    return 0;
}

static size_t next_place(size_t *count) {
    assert_true(*count < MOST_OWNED);
    return (*count)++;
}

scal_resource *own_resource(scal_resource *resource) {
    return resources[next_place(&owned.resources)] = resource;
}

scal_resource *new_arena(scal_resource *upstream) {
    scal_resource *arena = NULL;
    assert_ok(scal_arena_create(upstream, NULL, &arena));
    return own_resource(arena);
}

scal_resource *new_pool(scal_resource *upstream) {
    scal_resource *pool = NULL;
    assert_ok(scal_pool_create(upstream, NULL, &pool));
    return own_resource(pool);
}

scal_resource *new_tracker(scal_resource *upstream) {
    scal_resource *tracker = NULL;
    assert_ok(scal_tracker_create(upstream, &(scal_resource_options){.guard = true}, &tracker));
    return own_resource(tracker);
}

scal_allocator *new_allocator(scal_resource *const *chain, size_t length,
                              const scal_policy *policy) {
    scal_allocator *allocator = NULL;
    assert_ok(scal_allocator_create(chain, length, policy, &allocator));
    return allocators[next_place(&owned.allocators)] = allocator;
}

scal_container *new_handle(void) {
    return memset(&handles[next_place(&owned.handles)], 0, sizeof *handles);
}

scal_cursor *new_cursor(const scal_container *list, size_t index) {
    scal_cursor *cursor = memset(&cursors[next_place(&owned.cursors)], 0, sizeof *cursors);
    assert_ok(scal_cursor_create(list, index, cursor));
    return cursor;
}

scal_container *make_with(scal_allocator *allocator, scal_kind kind, scal_value init,
                          const scal_options *options) {
    scal_container *container = new_handle();
    assert_ok(scal_create(allocator, kind, init, options, container));
    return container;
}

scal_container *make(scal_allocator *allocator, scal_kind kind, scal_value init) {
    return make_with(allocator, kind, init, NULL);
}

scal_container *make_from(scal_allocator *allocator, scal_value init) {
    scal_container *container = new_handle();
    assert_ok(scal_from(allocator, init, container));
    return container;
}

scal_container *hold(const scal_container *parent, scal_value key) {
    scal_value element = value_of(parent, key);
    scal_container *held = new_handle();
    assert_int_equal(element.type, SCAL_VALUE_CONTAINER);
    assert_ok(scal_hold(&element.as.container, held));
    return held;
}
