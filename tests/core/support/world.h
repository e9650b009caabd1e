/* What each test starts with: a heap whose every request is counted and can be made to fail.
 *
 * The world owns what the functions below return. At its end it releases all of that, and asserts
 * that every tracker is back at zero, every parcel destroyed and every byte returned. */
#ifndef SCAL_TEST_WORLD_H
#define SCAL_TEST_WORLD_H

#include "support/check.h"

SCAL_BEGIN_DECLARATIONS

#define TEST(name) static void name(void **state __attribute__((unused)))
#define CASE(name) cmocka_unit_test_setup_teardown(name, world_begin, world_end)

struct world {
    scal_resource *heap;
    size_t live_bytes; /* that the heap holds from the system, its metadata included */
    size_t requests;
    size_t refusals;
};

extern struct world world;

/* `state` is for cmocka, and may be NULL. */
int world_begin(void **state);
int world_end(void **state);

/* As scal_tracker_fail_after(), for everything that the heap asks of the system. */
void world_fail_after(size_t requests, size_t refusals);

scal_resource *own_resource(scal_resource *resource);
scal_resource *new_arena(scal_resource *upstream);
scal_resource *new_pool(scal_resource *upstream);

/* A tracker with guards. */
scal_resource *new_tracker(scal_resource *upstream);

scal_allocator *new_allocator(scal_resource *const *chain, size_t length,
                              const scal_policy *policy);

#define RESOURCES(...) ((scal_resource *const[]){__VA_ARGS__})
#define SCOPED(flags, ...)                                                                         \
    new_allocator(RESOURCES(__VA_ARGS__), sizeof RESOURCES(__VA_ARGS__) / sizeof(void *),          \
                  &(scal_policy){.propagate = (flags)})
#define UNSCOPED(flags, resource)                                                                  \
    new_allocator(RESOURCES(resource), 1,                                                          \
                  &(scal_policy){.propagate = (flags), .moves_with_value = true})
#define IN(resource) scal_resource_allocator(resource)
#define HEAP IN(world.heap)

/* An ended handle, for a function to create a container in. */
scal_container *new_handle(void);
scal_cursor *new_cursor(const scal_container *list, size_t index);

scal_container *make(scal_allocator *allocator, scal_kind kind, scal_value init);
scal_container *make_with(scal_allocator *allocator, scal_kind kind, scal_value init,
                          const scal_options *options);
scal_container *make_from(scal_allocator *allocator, scal_value init);

/* Holds the container under `key`. */
scal_container *hold(const scal_container *parent, scal_value key);

SCAL_END_DECLARATIONS

#endif
