/* Resources that a host defines. */
#include "support/support.h"

#include <stdlib.h>

struct host {
    int family; /* hosts of one family can free each other's blocks */
    size_t live_bytes;
    size_t alignment;
    const void *hint;
    int closes;
    bool refuses;
};

/* Hands out odd multiples of the alignment, so that nothing is aligned by luck. */
static void *allocate(void *context, size_t size, size_t alignment, const void *hint) {
    struct host *host = context;
    void *block = NULL;
    if (host->refuses || posix_memalign(&block, 1024, size + alignment) != 0) {
        return NULL;
    }
    host->live_bytes += size;
    host->alignment = alignment;
    host->hint = hint;
    return (char *)block + alignment;
}

static void deallocate(void *context, void *block, size_t size, size_t alignment) {
    ((struct host *)context)->live_bytes -= size;
    free((char *)block - alignment);
}

static size_t max_size(void *context) {
    (void)context;
    return 1000;
}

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
    static struct host host;
    scal_resource *resource = new_custom(&host, (scal_resource_functions){.max_size = max_size});
    assert_int_equal(scal_resource_max_size(new_tracker(resource)), 1000);
    assert_non_null(scal_allocate(resource, 1000, 8));
    assert_refused(scal_reserve(make(IN(resource), SCAL_STRING, EMPTY), 1001), SCAL_NO_MEMORY,
                   "can never serve");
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
        CASE(equal_resources_share_storage),
        CASE(a_reset_frees_the_blocks_and_a_close_runs_once),
        CASE(unusable_functions_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
