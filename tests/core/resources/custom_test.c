/* Resources that a host defines. */
#include "scal/binding.h"
#include "support/support.h"

#include <stdlib.h>

struct host {
    int family; /* hosts of one family can free each other's blocks */
    size_t live_bytes;
    size_t alignment;
    size_t max_size;
    const void *hint;
    int closes;
    bool refuses;
};

#ifdef _WIN32
static void *take_aligned(size_t size) { return _aligned_malloc(size, 1024); }
static void free_aligned(void *block) { _aligned_free(block); }
#else
static void *take_aligned(size_t size) {
    void *block = NULL;
    return posix_memalign(&block, 1024, size) == 0 ? block : NULL;
}
static void free_aligned(void *block) { free(block); }
#endif

/* Hands out odd multiples of the alignment, so that nothing is aligned by luck. */
static void *allocate(void *context, size_t size, size_t alignment, const void *hint) {
    struct host *host = context;
    void *block = host->refuses ? NULL : take_aligned(size + alignment);
    if (block == NULL) {
        return NULL;
    }
    host->live_bytes += size;
    host->alignment = alignment;
    host->hint = hint;
    return (char *)block + alignment;
}

static void deallocate(void *context, void *block, size_t size, size_t alignment) {
    ((struct host *)context)->live_bytes -= size;
    free_aligned((char *)block - alignment);
}

static size_t max_size(void *context) { return ((struct host *)context)->max_size; }

static bool equal(void *context, void *other) {
    return ((struct host *)context)->family == ((struct host *)other)->family;
}

static void note_close(void *context) {
    struct host *host = context;
    assert_int_equal(host->live_bytes, 0);
    host->closes++;
}

static scal_resource *new_custom(struct host *host, scal_resource_functions functions) {
    scal_resource *resource = NULL;
    functions.allocate = allocate;
    functions.deallocate = deallocate;
    assert_ok(scal_custom_create(world.heap, &functions, host,
                                 &(scal_resource_options){.limit = 1 << 20}, &resource));
    return own_resource(resource);
}

TEST(allocate_and_deallocate_are_enough) {
    static struct host host;
    scal_resource *resource = new_custom(&host, (scal_resource_functions){0});
    EACH_SPECIMEN(specimen, ANY) {
        scal_container *container = specimen_make(specimen, IN(resource), 0, 40);
        assert_int_equal(host.live_bytes, stats_of(resource).used);
        assert_ok(scal_close(container));
        assert_int_equal(host.live_bytes, 0);
    }
    assert_int_equal(stats_of(world.heap).allocations, 0);
    assert_int_equal(scal_resource_max_size(resource), 1 << 20);
    assert_null(scal_allocate(resource, 2 << 20, 8));
    host.refuses = true;
    assert_refused(scal_from(IN(resource), EMPTY, new_handle()), SCAL_NO_MEMORY, "could not get");
}

TEST(alignment_holds_beyond_what_the_host_offers) {
    static struct host host;
    for (size_t offered = 0; offered <= 2; offered++) {
        scal_resource *resource =
            new_custom(&host, (scal_resource_functions){.max_alignment = offered});
        for (size_t alignment = 1; alignment <= 256; alignment *= 2) {
            char *block = memset(scal_allocate(resource, 33, alignment), 1, 33);
            assert_int_equal((uintptr_t)block % alignment, 0);
            assert_int_equal(host.alignment,
                             offered != 0 && offered < alignment ? offered : alignment);
            scal_deallocate(resource, block, 33, alignment);
        }
        assert_int_equal(host.live_bytes, 0);
    }
}

TEST(the_hint_reaches_the_host) {
    static struct host host;
    scal_resource *tracker = new_tracker(new_custom(&host, (scal_resource_functions){0}));
    scal_deallocate(tracker, scal_allocate_near(tracker, 8, 8, &host), 8, 8);
    assert_ptr_equal(host.hint, &host);
}

TEST(max_size_keeps_larger_requests_away) {
    static struct host host = {.max_size = 1000};
    scal_resource *resource = new_custom(&host, (scal_resource_functions){.max_size = max_size});
    assert_int_equal(scal_resource_max_size(new_tracker(resource)), 1000);
    assert_non_null(scal_allocate(resource, 1000, 8));
    assert_refused(scal_reserve(make(IN(resource), SCAL_STRING, EMPTY), 1001), SCAL_NO_MEMORY,
                   "can never serve");
}

static scal_resource *new_locked(scal_resource *upstream) {
    scal_resource *locked = NULL;
    assert_ok(scal_locked_create(upstream, NULL, &locked));
    return own_resource(locked);
}

TEST(chunks_fit_max_size_through_any_resource_between) {
    static struct host hosts[] = {{.max_size = 1000}, {.max_size = 65536}};
    scal_resource *(*const creators[])(scal_resource *) = {new_arena, new_pool, new_tracker,
                                                           new_locked};
    for (size_t index = 0; index < LENGTH(hosts) * 2; index++) {
        for (size_t between = 0; between <= LENGTH(creators); between++) {
            scal_resource *custom =
                new_custom(&hosts[index / 2],
                           (scal_resource_functions){.max_size = max_size, .max_alignment = 4});
            scal_resource *resource = creators[index % 2](
                between < LENGTH(creators) ? creators[between](custom) : custom);
            for (int count = 0; count < 20000; count++) {
                assert_non_null(scal_allocate(resource, 16, 8));
            }
            assert_ok(scal_resource_close(custom));
        }
    }
}

TEST(the_list_of_blocks_is_small_and_counted_and_given_back) {
    enum { COUNT = 20000 };
    static struct host host;
    static void *blocks[COUNT];
    scal_resource *resource = new_custom(&host, (scal_resource_functions){0});
    size_t at_first = world.live_bytes;
    for (size_t index = 0; index < COUNT; index++) {
        blocks[index] = scal_allocate(resource, index % 1000 == 999 ? 3000 : 8, 8);
    }
    assert_in_range(world.live_bytes - at_first, 1, COUNT * 14);
    assert_int_equal(stats_of(resource).reserved, host.live_bytes + world.live_bytes - at_first);
    assert_int_equal(scal_resource_footprint(world.heap) - stats_of(world.heap).reserved,
                     host.live_bytes);
    for (size_t index = COUNT; index-- > 1;) {
        scal_deallocate(resource, blocks[index], index % 1000 == 999 ? 3000 : 8, 8);
        assert_true(world.live_bytes - at_first <= index * 140);
    }
    assert_int_equal(world.live_bytes, at_first);
    assert_int_equal(stats_of(resource).reserved, 8);
}

TEST(a_block_that_cannot_be_listed_goes_back) {
    static struct host host;
    static void *blocks[200];
    scal_resource *resource = new_custom(&host, (scal_resource_functions){0});
    for (size_t index = 0; index < LENGTH(blocks); index++) {
        blocks[index] = scal_allocate(resource, 8, 8);
    }
    world_fail_after(0, SCAL_UNLIMITED);
    assert_null(scal_allocate(resource, 5000, 8));
    while (scal_allocate(resource, 8, 8) != NULL) {
    }
    assert_int_equal(host.live_bytes, stats_of(resource).used);
    /* The list cannot shrink either, and that is no failure of the caller's. */
    assert_null(scal_allocate(resource, 2 << 20, 8));
    size_t refusals = world.refusals;
    for (size_t index = 0; index < LENGTH(blocks); index++) {
        scal_deallocate(resource, blocks[index], 8, 8);
    }
    assert_in_range(world.refusals - refusals, 1, 8);
    assert_non_null(strstr(scal_error_message(), "would pass its limit"));
    assert_ptr_equal(scal_error_limiting_resource(), resource);
}

TEST(what_a_host_cannot_free_counts_against_the_limit) {
    static struct host host;
    const scal_resource_functions functions = {.allocate = allocate, .deallocate = deallocate};
    scal_resource *resource = NULL;
    assert_ok(scal_custom_create(world.heap, &functions, &host,
                                 &(scal_resource_options){.limit = 1000, .flags = SCAL_NEVER_FREES},
                                 &resource));
    scal_deallocate(own_resource(resource), scal_allocate(resource, 600, 8), 600, 8);
    assert_ok(scal_resource_reset(resource));
    assert_true(stats_of(resource).used == 0 && stats_of(resource).reserved == 600);
    assert_null(scal_allocate(resource, 600, 8));
    assert_ptr_equal(scal_error_limiting_resource(), resource);
    assert_ok(scal_resource_close(resource));
    assert_int_equal(scal_resource_footprint(world.heap), stats_of(world.heap).reserved);
}

TEST(what_is_asked_of_an_equal_resource_holds_or_is_refused) {
    static struct host hosts[3];
    const scal_resource_functions functions = {
        .allocate = allocate, .deallocate = deallocate, .equal = equal, .close = note_close};
    scal_resource *first = new_custom(&hosts[0], functions);
    for (size_t index = 0; index < 4; index++) {
        assert_ptr_equal(new_custom(&hosts[index % 2], functions), first);
    }
    static const scal_resource_options refused[] = {
        {.limit = 100}, {.flags = SCAL_NO_COLLECTION}, {.flags = SCAL_NEVER_FREES}};
    scal_resource *other = NULL;
    for (size_t index = 0; index < LENGTH(refused); index++) {
        assert_refused(
            scal_custom_create(world.heap, &functions, &hosts[2], &refused[index], &other),
            SCAL_BAD_ARGUMENT, index == 0 ? "a lower limit" : "other flags");
    }
    world_fail_after(0, 1);
    assert_refused(scal_custom_create(world.heap, &functions, &hosts[2], NULL, &other),
                   SCAL_NO_MEMORY, "");
    assert_ok(scal_resource_close(first));
    assert_true(hosts[0].closes == 1 && hosts[1].closes == 1 && hosts[2].closes == 0);
}

TEST(equal_resources_share_storage) {
    static struct host hosts[] = {{.family = 1}, {.family = 1}, {.family = 2}};
    scal_resource *resources[LENGTH(hosts)];
    new_pool(world.heap);
    for (size_t index = 0; index < LENGTH(hosts); index++) {
        resources[index] = new_custom(&hosts[index], (scal_resource_functions){.equal = equal});
    }
    assert_true(scal_allocator_equal(IN(resources[0]), IN(resources[1])));
    assert_false(scal_allocator_equal(IN(resources[0]), IN(resources[2])));
    scal_container *source = make_from(IN(resources[0]), LIST(TEXT(LONG_TEXT)));
    const char *bytes = value_of(source, INT(1)).as.string.bytes;
    scal_container *heir = make_from(IN(resources[1]), GIVE(source));
    assert_ptr_equal(value_of(heir, INT(1)).as.string.bytes, bytes);
}

TEST(a_reset_frees_the_blocks_and_a_close_runs_once) {
    static struct host host;
    scal_resource *resource = new_custom(&host, (scal_resource_functions){.close = note_close});
    make_from(IN(resource), LIST(TEXT(LONG_TEXT)));
    assert_ok(scal_resource_reset(resource));
    assert_true(host.live_bytes == 0 && host.closes == 0);
    make_from(IN(resource), LIST(TEXT(LONG_TEXT)));
    assert_ok(scal_resource_close(resource));
    assert_ok(scal_resource_close(resource));
    assert_int_equal(host.closes, 1);
}

static void *no_memory(void *context, void *block, size_t old_size, size_t new_size) {
    (void)context;
    (void)block;
    (void)old_size;
    (void)new_size;
    return NULL;
}

TEST(unusable_functions_are_refused) {
    scal_resource *resource = NULL;
    scal_resource_functions functions = {.allocate = allocate, .equal = equal, .max_alignment = 3};
    assert_refused(scal_custom_create(world.heap, &functions, NULL, NULL, &resource),
                   SCAL_BAD_ARGUMENT, "both allocate and deallocate");
    functions.deallocate = deallocate;
    assert_refused(scal_custom_create(world.heap, &functions, NULL, NULL, &resource),
                   SCAL_BAD_ARGUMENT, "not a power of two");
    functions.max_alignment = 0;
    assert_refused(scal_custom_create(NULL, &functions, NULL, NULL, &resource), SCAL_BAD_ARGUMENT,
                   "upstream");
    assert_refused(scal_heap_create(no_memory, NULL, NULL, &resource), SCAL_NO_MEMORY, "a heap");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(allocate_and_deallocate_are_enough),
        CASE(alignment_holds_beyond_what_the_host_offers),
        CASE(the_hint_reaches_the_host),
        CASE(max_size_keeps_larger_requests_away),
        CASE(chunks_fit_max_size_through_any_resource_between),
        CASE(the_list_of_blocks_is_small_and_counted_and_given_back),
        CASE(a_block_that_cannot_be_listed_goes_back),
        CASE(what_a_host_cannot_free_counts_against_the_limit),
        CASE(what_is_asked_of_an_equal_resource_holds_or_is_refused),
        CASE(equal_resources_share_storage),
        CASE(a_reset_frees_the_blocks_and_a_close_runs_once),
        CASE(unusable_functions_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
