/* What is particular to arenas and pools. */
#include "support/support.h"

#if defined(__SANITIZE_ADDRESS__)
#define HAS_ADDRESS_SANITIZER
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define HAS_ADDRESS_SANITIZER
#endif
#endif

#ifdef HAS_ADDRESS_SANITIZER
#include <sanitizer/asan_interface.h>
#endif

#include <sys/mman.h>

static scal_resource *limited_pool(size_t limit) {
    scal_resource *pool = NULL;
    assert_ok(scal_pool_create(world.heap, &(scal_resource_options){.limit = limit}, &pool));
    return own_resource(pool);
}

#ifdef HAS_ADDRESS_SANITIZER
TEST(only_what_is_handed_out_can_be_touched) {
    scal_resource *resources[] = {new_arena(world.heap), new_pool(world.heap),
                                  new_pool(new_arena(world.heap))};
    for (size_t index = 0; index < LENGTH(resources); index++) {
        char *freed = scal_allocate(resources[index], 24, 8);
        char *kept = scal_allocate(resources[index], 21, 8);
        assert_null(__asan_region_is_poisoned(kept, 21));
        assert_true(__asan_address_is_poisoned(kept + 21));
        assert_true(__asan_address_is_poisoned(kept + 200));
        scal_deallocate(resources[index], freed, 24, 8);
        assert_true(__asan_address_is_poisoned(freed));
        assert_true(__asan_address_is_poisoned(freed + 23));
        assert_ok(scal_resource_reset(resources[index]));
        assert_true(__asan_address_is_poisoned(kept));
    }
}
#endif

/* The elements lie in pages that cannot be read, so a visit would crash. */
TEST(ending_an_arena_visits_no_element) {
    enum { SIZE = 1 << 20 };
    char *buffer = mmap(NULL, SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    scal_resource *arena = NULL;
    assert_ok(scal_arena_create_in(buffer, SIZE, world.heap, NULL, &arena));
    own_resource(arena);
    for (int round = 0; round < 2; round++) {
        scal_container *last = NULL;
        EACH_SPECIMEN(specimen, ANY) { last = specimen_make(specimen, IN(arena), 0, 20); }
        assert_int_equal(stats_of(arena).reserved, 0);
        assert_int_equal(mprotect(buffer, SIZE, PROT_NONE), 0);
        assert_ok(round == 0 ? scal_resource_reset(arena) : scal_resource_close(arena));
        assert_refused(scal_clear(last), SCAL_RELEASED, round == 0 ? "reset" : "closed");
        scal_release(last);
        assert_int_equal(mprotect(buffer, SIZE, PROT_READ | PROT_WRITE), 0);
    }
    assert_int_equal(munmap(buffer, SIZE), 0);
}

TEST(aligned_blocks_cross_the_end_of_a_chunk) {
    scal_resource *arena = new_arena(new_tracker(world.heap));
    for (size_t size = 1; size < 1500; size++) {
        char *block = scal_allocate(arena, size, 64);
        assert_int_equal((uintptr_t)block % 64, 0);
        memset(block, 1, size);
    }
}

TEST(like_rounds_stop_asking_upstream) {
    scal_resource *arena = new_arena(world.heap);
    size_t requests = 0;
    for (int round = 0; round < 8; round++) {
        requests = world.requests;
        for (int block = 0; block < 1000; block++) {
            assert_non_null(scal_allocate(arena, 100, 8));
        }
        assert_ok(scal_resource_reset(arena));
    }
    assert_int_equal(world.requests, requests);
    assert_ok(scal_resource_trim(world.heap));
    assert_int_equal(stats_of(arena).reserved, 0);
}

TEST(the_first_chunk_has_the_size_asked_for) {
    scal_resource *arena = NULL;
    assert_ok(scal_arena_create(world.heap, &(scal_resource_options){.size = 1 << 20}, &arena));
    assert_non_null(scal_allocate(own_resource(arena), 100000, 8));
    assert_non_null(scal_allocate(arena, 100, 8));
    assert_int_equal(stats_of(arena).reserved, 1 << 20);
    assert_non_null(scal_allocate(arena, 1 << 21, 8));
}

TEST(an_arena_over_a_buffer_needs_no_heap) {
    static char buffer[1 << 16];
    scal_resource *arena = NULL;
    assert_refused(scal_arena_create_in(buffer, 64, NULL, NULL, &arena), SCAL_BAD_ARGUMENT,
                   "least");
    assert_refused(scal_arena_create_in(NULL, 9999, NULL, NULL, &arena), SCAL_BAD_ARGUMENT,
                   "buffer");
    assert_ok(scal_arena_create_in(buffer + 1, sizeof buffer - 1, NULL,
                                   &(scal_resource_options){.name = "fixed"}, &arena));
    assert_ptr_equal(scal_resource_home(own_resource(arena)), arena);
    size_t requests = world.requests;
    for (int round = 0; round < 6; round++) {
        scal_resource *pool = new_pool(arena);
        scal_container *map = make(SCOPED(SCAL_ON_SWAP, pool, arena), SCAL_MAP, EMPTY);
        scal_status status = SCAL_OK;
        for (int key = 0; status == SCAL_OK; key++) {
            status = scal_extend(map, FIELDS(INT(key), LIST(TEXT(LONG_TEXT))));
        }
        assert_refused(status, SCAL_NO_MEMORY, "arena \"fixed\"");
        const char *text = value_of(hold(map, INT(0)), INT(1)).as.string.bytes;
        assert_in_range((uintptr_t)text, (uintptr_t)buffer, (uintptr_t)buffer + sizeof buffer);
        assert_ok(scal_resource_reset(arena));
        assert_refused(scal_check(map), SCAL_RELEASED, "map");
        scal_release(map);
    }
    assert_int_equal(world.requests, requests);
}

TEST(an_arena_goes_upstream_when_its_buffer_is_full) {
    char buffer[256];
    scal_resource *arena = NULL;
    assert_ok(scal_arena_create_in(buffer, sizeof buffer, world.heap, NULL, &arena));
    void *first = scal_allocate(own_resource(arena), 200, 8);
    assert_int_equal(stats_of(arena).reserved, 0);
    assert_non_null(scal_allocate(arena, 200, 8));
    assert_int_not_equal(stats_of(arena).reserved, 0);
    assert_ok(scal_resource_reset(arena));
    assert_ptr_equal(scal_allocate(arena, 200, 8), first);
    assert_ok(scal_resource_close(arena));
    memset(buffer, 0, sizeof buffer);
}

TEST(max_size_knows_the_buffer) {
    static _Alignas(8) char buffer[600000];
    static const size_t sizes[] = {8192, 32768 + 600, sizeof buffer};
    for (size_t index = 0; index < 2 * LENGTH(sizes); index++) {
        scal_resource *arena = NULL;
        assert_ok(scal_arena_create_in(buffer, sizes[index / 2], index % 2 == 0 ? NULL : world.heap,
                                       &(scal_resource_options){.limit = 4096}, &arena));
        size_t largest = scal_resource_max_size(arena);
        assert_null(scal_allocate(arena, largest + 1, 8));
        assert_non_null(scal_allocate(arena, largest, 8));
        scal_resource_release(arena);
    }
    scal_resource *arena = NULL;
    scal_resource *heap = NULL;
    assert_ok(scal_arena_create_in(buffer, 8192, NULL, NULL, &arena));
    assert_ok(scal_heap_create_on(own_resource(arena), NULL, &heap));
    assert_in_range(scal_resource_max_size(new_pool(own_resource(heap))), 7000, 8192);
}

/* Hosts have sized their buffers by what the first release needed. */
TEST(the_smallest_buffer_does_not_grow) {
    static _Alignas(8) char buffer[616];
    scal_resource *arena = NULL;
    assert_ok(scal_arena_create_in(buffer, sizeof buffer, NULL, NULL, &arena));
    scal_resource_release(arena);
}

TEST(an_arena_whose_size_is_its_limit_serves_all_but_the_headers) {
    enum { CHUNK_HEADER = 24, LARGE_HEADER = 32 };
    for (size_t size = 1000; size <= 1000000; size *= 10) {
        scal_resource *arena = NULL;
        assert_ok(scal_arena_create(world.heap,
                                    &(scal_resource_options){.size = size, .limit = size}, &arena));
        assert_non_null(scal_allocate(own_resource(arena), 8, 8));
        assert_non_null(
            scal_allocate(arena, size - 8 - CHUNK_HEADER - (size > 32768 ? LARGE_HEADER : 0), 8));
    }
}

TEST(a_block_that_doubles_under_a_limit_leaves_no_trail_of_chunks) {
    scal_resource *arena = NULL;
    assert_ok(scal_arena_create(new_tracker(world.heap), &(scal_resource_options){.limit = 200000},
                                &arena));
    char *block = memset(scal_allocate(own_resource(arena), 1500, 8), 7, 1500);
    for (size_t size = 1500; size < 192000; size *= 2) {
        block = scal_reallocate(arena, block, size, 2 * size, 8);
        assert_non_null(block);
        assert_true(block[0] == 7 && block[size - 1] == 7);
        memset(block + size, 7, size);
    }
    assert_in_range(stats_of(arena).reserved, 192000, 192100);
    assert_ok(scal_resource_close(arena));
}

TEST(sorting_leaves_no_scratch_in_an_arena) {
    scal_resource *arena = new_arena(world.heap);
    for (size_t size = 30; size <= 30000; size *= 10) {
        scal_container *vector = make(IN(arena), SCAL_VECTOR, EMPTY);
        assert_ok(scal_resize(vector, size, TEXT("b")));
        assert_ok(scal_set_at(vector, size - 1, TEXT("a")));
        size_t used = stats_of(arena).used;
        assert_ok(scal_sort(vector, NULL));
        assert_int_equal(stats_of(arena).used, used);
    }
}

TEST(a_pool_reuses_what_is_freed) {
    scal_resource *pool = new_pool(world.heap);
    void *block = scal_allocate(pool, 40, 8);
    scal_deallocate(pool, block, 40, 8);
    assert_ptr_equal(scal_allocate(pool, 40, 8), block);
}

TEST(an_emptied_pool_fits_what_fitted_at_first) {
    static const char large[200000];
    scal_container *list = make(IN(limited_pool(256 << 10)), SCAL_LIST, EMPTY);
    for (int round = 0; round < 3; round++) {
        assert_ok(scal_push(list, scal_bytes(large, sizeof large)));
        assert_ok(scal_clear(list));
        for (size_t length = 12; scal_push(list, scal_bytes(large, length)) == SCAL_OK;) {
            length = 12 + (length * 7) % 900;
        }
        while (size_of(list) != 0) {
            assert_ok(scal_pop(list));
        }
    }
}

TEST(a_full_pool_splits_larger_blocks) {
    scal_resource *pool = limited_pool(16 << 10);
    void *spare = scal_allocate(pool, 512, 8);
    while (scal_allocate(pool, 16, 8) != NULL) {
    }
    scal_deallocate(pool, spare, 512, 8);
    for (int block = 0; block < 512 / 16; block++) {
        assert_non_null(scal_allocate(pool, 16, 8));
    }
}

TEST(a_pool_gives_back_what_lies_idle) {
    enum { COUNT = 20000 };
    static void *blocks[COUNT];
    scal_resource *pool = new_pool(world.heap);
    size_t reserved = 0;
    for (size_t size = 1000; size >= 500; size -= 100) {
        for (size_t index = 0; index < COUNT; index++) {
            blocks[index] = scal_allocate(pool, size, 8);
        }
        reserved = reserved != 0 ? reserved : stats_of(pool).reserved;
        assert_true(stats_of(pool).reserved < 2 * reserved);
        for (size_t index = 0; index < COUNT; index++) {
            scal_deallocate(pool, blocks[index], size, 8);
        }
    }
    assert_ok(scal_resource_trim(pool));
    assert_int_equal(stats_of(pool).reserved, 0);
}

TEST(oversized_blocks_are_freed_in_any_order) {
    scal_resource *pool = new_pool(new_tracker(world.heap));
    void *blocks[31];
    for (size_t index = 0; index < LENGTH(blocks); index++) {
        blocks[index] = memset(scal_allocate(pool, 100000 + index, 8), 1, 100000 + index);
    }
    for (size_t step = 0; step < LENGTH(blocks); step++) {
        size_t index = step * 12 % LENGTH(blocks);
        scal_deallocate(pool, blocks[index], 100000 + index, 8);
    }
    assert_int_equal(stats_of(pool).reserved, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
#ifdef HAS_ADDRESS_SANITIZER
        CASE(only_what_is_handed_out_can_be_touched),
#endif
        CASE(ending_an_arena_visits_no_element),
        CASE(aligned_blocks_cross_the_end_of_a_chunk),
        CASE(like_rounds_stop_asking_upstream),
        CASE(the_first_chunk_has_the_size_asked_for),
        CASE(an_arena_over_a_buffer_needs_no_heap),
        CASE(an_arena_goes_upstream_when_its_buffer_is_full),
        CASE(max_size_knows_the_buffer),
        CASE(the_smallest_buffer_does_not_grow),
        CASE(an_arena_whose_size_is_its_limit_serves_all_but_the_headers),
        CASE(a_block_that_doubles_under_a_limit_leaves_no_trail_of_chunks),
        CASE(sorting_leaves_no_scratch_in_an_arena),
        CASE(a_pool_reuses_what_is_freed),
        CASE(an_emptied_pool_fits_what_fitted_at_first),
        CASE(a_full_pool_splits_larger_blocks),
        CASE(a_pool_gives_back_what_lies_idle),
        CASE(oversized_blocks_are_freed_in_any_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
