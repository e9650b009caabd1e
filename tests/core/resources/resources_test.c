/* What all resources share: blocks, limits, figures, nesting and the report. */
#include "scal/binding.h"
#include "support/support.h"

typedef scal_status (*creator)(scal_resource *, const scal_resource_options *, scal_resource **);

static const creator creators[] = {scal_arena_create, scal_pool_create, scal_tracker_create,
                                   scal_pages_create, scal_locked_create};

static scal_resource *create(creator function, scal_resource *upstream,
                             scal_resource_options options) {
    scal_resource *resource = NULL;
    assert_ok(function(upstream, &options, &resource));
    return own_resource(resource);
}

struct block {
    unsigned char *bytes;
    size_t size;
    size_t alignment;
};

static void assert_filled(const struct block *block, size_t size, unsigned char mark) {
    assert_int_equal((uintptr_t)block->bytes % block->alignment, 0);
    assert_true(size == 0 ||
                (block->bytes[0] == mark && memcmp(block->bytes, block->bytes + 1, size - 1) == 0));
}

static void churn(scal_resource *resource) {
    static const size_t bounds[] = {16, 200, 200, 3000, 80000};
    struct block blocks[32] = {0};
    uint64_t seed = 1;
    for (int round = 0; round < 1500; round++) {
        unsigned char mark = (unsigned char)random_below(&seed, LENGTH(blocks));
        struct block *block = &blocks[mark];
        size_t size = random_below(&seed, bounds[random_below(&seed, LENGTH(bounds))]);
        if (block->bytes != NULL && round % 2 == 0) {
            block->bytes =
                scal_reallocate(resource, block->bytes, block->size, size, block->alignment);
            assert_filled(block, size < block->size ? size : block->size, mark);
        } else {
            scal_deallocate(resource, block->bytes, block->size, block->alignment);
            block->alignment = round % 3 != 0 ? 8 : (size_t)1 << random_below(&seed, 14);
            block->bytes = scal_allocate(resource, size, block->alignment);
        }
        assert_non_null(block->bytes);
        block->size = size;
        memset(block->bytes, mark, size);
    }
    for (size_t mark = 0; mark < LENGTH(blocks); mark++) {
        assert_filled(&blocks[mark], blocks[mark].size, (unsigned char)mark);
        scal_deallocate(resource, blocks[mark].bytes, blocks[mark].size, blocks[mark].alignment);
    }
}

TEST(blocks_are_aligned_and_apart_in_any_pair_of_resources) {
    churn(world.heap);
    for (size_t outer = 0; outer < LENGTH(creators); outer++) {
        scal_resource *upstream = create(creators[outer], world.heap, (scal_resource_options){0});
        churn(upstream);
        churn(new_arena(upstream));
        churn(new_pool(upstream));
    }
}

TEST(impossible_requests_are_refused) {
    for (size_t index = 0; index < LENGTH(creators); index++) {
        scal_resource *resource = create(creators[index], world.heap, (scal_resource_options){0});
        assert_null(scal_allocate(resource, SIZE_MAX, 8));
        assert_false(scal_error_is_shortage());
#if SIZE_MAX > UINT32_MAX /* with 32 bits, the system may have the largest size that is allowed */
        assert_null(scal_allocate(resource, (size_t)1 << 60, 8));
        assert_true(scal_error_is_shortage());
#endif
        assert_null(scal_allocate(resource, 8, 24));
        assert_null(scal_allocate_near(resource, 8, 0, NULL));
        assert_null(scal_reallocate(resource, NULL, 0, 8, SIZE_MAX / 2 + 1));
        assert_non_null(strstr(scal_error_message(), "alignment"));
        void *block = scal_reallocate(resource, NULL, 0, 8, 8);
        assert_null(scal_reallocate(resource, block, 8, SIZE_MAX, 8));
        scal_deallocate(resource, block, 8, 8);
    }
}

TEST(a_limit_bounds_what_is_held_from_upstream) {
    enum { LIMIT = 64 << 10 };
    for (size_t index = 0; index < LENGTH(creators); index++) {
        scal_resource *resource = create(creators[index], world.heap,
                                         (scal_resource_options){.name = "small", .limit = LIMIT});
        assert_int_equal(scal_resource_max_size(new_arena(resource)), LIMIT);
        while (scal_allocate(resource, 100, 8) != NULL) {
            assert_in_range(stats_of(resource).reserved, 1, LIMIT);
        }
        assert_non_null(strstr(scal_error_message(), "\"small\" would pass its limit of 65536"));
        assert_in_range(stats_of(resource).reserved, LIMIT * 9 / 10, LIMIT);
        assert_ok(scal_resource_reset(resource));
        assert_non_null(scal_allocate(resource, LIMIT * 3 / 4, 8));
        assert_ok(scal_resource_close(resource));
    }
}

TEST(a_large_block_grows_to_most_of_a_limit) {
    enum { LIMIT = 1 << 20, STEP = 20000 };
    for (size_t outer = 0; outer < LENGTH(creators); outer++) {
        for (size_t inner = 0; inner < LENGTH(creators); inner++) {
#ifndef __linux__ /* only Linux can grow a mapping without a copy */
            if (creators[inner] == scal_pages_create || creators[outer] == scal_pages_create) {
                continue;
            }
#endif
            scal_resource *upstream =
                create(creators[outer], world.heap, (scal_resource_options){0});
            scal_resource *resource =
                create(creators[inner], upstream, (scal_resource_options){.limit = LIMIT});
            /* Leaves a pool with empty chunks, which must make way. */
            scal_container *list = make(IN(resource), SCAL_LIST, EMPTY);
            for (int count = 0; creators[inner] == scal_pool_create && count < 9000; count++) {
                assert_ok(scal_push(list, INT(count)));
            }
            scal_release(list);
            struct block block = {memset(scal_allocate(resource, STEP, 8), 7, STEP), STEP, 8};
            for (; block.size < (size_t)LIMIT / 10 * 9; block.size += STEP) {
                block.bytes =
                    scal_reallocate(resource, block.bytes, block.size, block.size + STEP, 8);
                assert_non_null(block.bytes);
                memset(block.bytes + block.size, 7, STEP);
            }
            assert_null(scal_reallocate(resource, block.bytes, block.size, LIMIT + 1, 8));
            assert_filled(&block, block.size, 7);
            scal_deallocate(resource, block.bytes, block.size, 8);
            assert_ok(scal_resource_close(upstream));
        }
    }
}

TEST(a_tracker_checks_a_block_that_grows_as_any_other) {
    scal_resource *tracker = new_tracker(world.heap);
    char *block = scal_allocate(tracker, 5000, 8);
    assert_ok(scal_tracker_fail_after(tracker, 1, 1));
    block = scal_reallocate(tracker, block, 5000, 6000, 8);
    assert_null(scal_reallocate(tracker, block, 6000, 7000, 8));
    block[6000] = 0;
    block = scal_reallocate(tracker, block, 6000, 7000, 8);
    block = scal_reallocate(tracker, block, 6999, 8000, 8);
    assert_true(faults_of(tracker).overruns == 1 && faults_of(tracker).wrong_sizes == 1);
    assert_true(block != NULL && stats_of(tracker).allocations == 4);
    assert_ok(scal_resource_close(tracker));
}

TEST(strings_are_copied_and_printed_into_a_resource) {
    scal_resource *tracker = new_tracker(world.heap);
    char *texts[] = {scal_copy_string(tracker, ""), scal_print(tracker, "%s %0300d", "a", 7), NULL};
    assert_string_equal(texts[0], "");
    assert_true(strlen(texts[1]) == 302 && texts[1][0] == 'a' && texts[1][301] == '7');
    assert_int_equal(stats_of(tracker).used, 1 + 303);
    for (size_t index = 0; index < LENGTH(texts); index++) {
        scal_free_string(tracker, texts[index]);
    }
#ifndef _WIN32 /* MinGW's printf has no error for this */
    assert_null(scal_print(tracker, "%ls", L"\xD800"));
    assert_non_null(strstr(scal_error_message(), "cannot print"));
#endif

    scal_resource *pool = new_pool(world.heap);
    char *ended = scal_copy_string(pool, "ended");
    assert_ok(scal_resource_close(pool));
    scal_free_string(pool, ended);
    assert_true(scal_copy_string(pool, "a") == NULL && scal_print(pool, "%d", 1) == NULL);
}

TEST(a_refusal_names_the_resource_whose_limit_it_met) {
    for (size_t index = 0; index < 2 * LENGTH(creators); index++) {
        bool collects = index % 2 == 0;
        scal_resource *limited = create(
            creators[index / 2], world.heap,
            (scal_resource_options){.limit = 9000, .flags = collects ? 0 : SCAL_NO_COLLECTION});
        assert_null(scal_allocate(new_pool(new_arena(limited)), 10000, 8));
        assert_ptr_equal(scal_error_limiting_resource(), limited);
        assert_int_equal(scal_error_wants_collection(), collects);

        assert_null(scal_allocate(limited, SIZE_MAX, 8));
        assert_null(scal_error_limiting_resource());
        assert_false(scal_error_wants_collection());

#if SIZE_MAX > UINT32_MAX
        assert_null(scal_allocate(world.heap, SIZE_MAX >> 3, 8));
        assert_null(scal_error_limiting_resource());
        assert_true(scal_error_wants_collection());
#endif
    }
}

TEST(a_refusal_never_names_a_resource_that_is_gone) {
    scal_resource *pool = NULL;
    assert_ok(scal_pool_create(world.heap, &(scal_resource_options){.limit = 1}, &pool));
    assert_null(scal_allocate(pool, 8, 8));
    scal_resource_release(pool);
    assert_null(scal_error_limiting_resource());
}

TEST(a_limit_of_zero_takes_a_flag) {
    for (size_t index = 0; index < LENGTH(creators); index++) {
        scal_resource *unlimited = create(creators[index], world.heap, (scal_resource_options){0});
        assert_int_equal(scal_resource_limit(unlimited), SCAL_UNLIMITED);
        scal_resource *empty = create(creators[index], world.heap,
                                      (scal_resource_options){.flags = SCAL_ZERO_IS_A_LIMIT});
        assert_int_equal(scal_resource_limit(empty), 0);
        assert_int_equal(scal_resource_max_size(empty), 0);
        assert_null(scal_allocate(empty, 1, 1));
        assert_non_null(strstr(scal_error_message(), "its limit of 0 bytes"));
    }
}

TEST(a_heap_has_a_limit_too) {
    scal_resource *heap = NULL;
    assert_ok(scal_heap_create(NULL, NULL, &(scal_resource_options){.limit = 1000}, &heap));
    void *block = scal_allocate(own_resource(heap), 600, 8);
    assert_null(scal_allocate(heap, 600, 8));
    assert_null(scal_reallocate(heap, block, 600, 1001, 8));
    scal_deallocate(heap, scal_reallocate(heap, block, 600, 1000, 8), 1000, 8);
    assert_int_equal(stats_of(heap).peak, 1000);
    assert_refused(scal_resource_reset(heap), SCAL_BAD_ARGUMENT, "the heap cannot be reset");
    assert_refused(scal_resource_close(heap), SCAL_BAD_ARGUMENT, "the heap cannot be closed");
}

TEST(figures_count_what_is_handed_out) {
    static const char *const types[] = {"arena", "pool", "tracker", "pages", "locked"};
    for (size_t index = 0; index < LENGTH(creators); index++) {
        scal_resource *resource = create(creators[index], world.heap, (scal_resource_options){0});
        void *block = scal_allocate(resource, 64, 8);
        assert_non_null(scal_allocate(resource, 32, 8));
        scal_deallocate(resource, block, 64, 8);
        scal_stats stats = stats_of(resource);
        assert_string_equal(stats.name, types[index]);
        assert_int_equal(stats.used, creators[index] == scal_arena_create ? 96 : 32);
        assert_true(stats.peak == 96 && stats.allocations == 2 && stats.limit == 0);
        assert_true(stats.reserved >= stats.used);
        assert_true(scal_resource_footprint(world.heap) > stats.reserved);
        assert_ok(scal_resource_close(resource));
        stats = stats_of(resource);
        assert_true(stats.used == 0 && stats.reserved == 0 && stats.peak == 96);
    }
}

TEST(a_reset_closes_the_descendants) {
    for (size_t index = 0; index < LENGTH(creators); index++) {
        scal_resource *parent = create(creators[index], world.heap, (scal_resource_options){0});
        scal_resource *child =
            create(scal_pool_create, parent, (scal_resource_options){.name = "c"});
        scal_resource *grandchild = new_arena(child);
        scal_container *vector = make_from(IN(grandchild), LIST(parcel(1)));
        void *block = scal_allocate(child, 8, 8);
        assert_ptr_equal(scal_resource_upstream(child), parent);
        assert_ok(scal_resource_reset(parent));
        assert_ok(scal_resource_check(parent));
        assert_refused(scal_check(vector), SCAL_RELEASED, "in an arena, which has been closed");
        assert_int_equal(parcels.live, 0);

        scal_resource *refused = NULL;
        assert_refused(scal_resource_reset(child), SCAL_RELEASED, "pool \"c\" has been closed");
        assert_refused(scal_resource_trim(child), SCAL_RELEASED, "closed");
        assert_refused(scal_resource_report(child, capture()), SCAL_RELEASED, "closed");
        assert_refused(creators[index](child, NULL, &refused), SCAL_RELEASED, "closed");
        assert_refused(creators[index](NULL, NULL, &refused), SCAL_BAD_ARGUMENT, "upstream");
        assert_refused(scal_from(IN(child), EMPTY, new_handle()), SCAL_RELEASED, "closed");
        assert_null(scal_allocate(child, 8, 8));
        assert_null(scal_resource_upstream(child));
        assert_int_equal(scal_resource_max_size(child), 0);
        scal_deallocate(child, block, 8, 8);
        assert_ok(scal_resource_close(child));
    }
}

TEST(a_resource_lives_while_anything_uses_it) {
    size_t at_first = world.live_bytes;
    scal_resource *pool = NULL;
    scal_resource *arena = NULL;
    assert_ok(scal_pool_create(world.heap, NULL, &pool));
    assert_ok(scal_arena_create(pool, NULL, &arena));
    scal_container *vector = make_from(IN(arena), LIST(TEXT(LONG_TEXT)));
    scal_resource_release(pool);
    scal_resource_release(arena);
    scal_resource_release(NULL);
    assert_holds(vector, "[" LONG_TEXT "]");
    scal_release(vector);
    assert_int_equal(world.live_bytes, at_first);
}

TEST(the_home_is_the_default_resource) {
    scal_resource *home = NULL;
    assert_ok(scal_heap_create(NULL, NULL, NULL, &home));
    scal_resource *arena =
        create(scal_arena_create, world.heap, (scal_resource_options){.home = own_resource(home)});
    scal_container *copy = new_handle();
    assert_ok(scal_copy(make_from(IN(new_pool(arena)), EMPTY), NULL, copy));
    assert_ptr_equal(resource_of(copy), home);
    assert_ptr_equal(scal_resource_home(arena), home);
    assert_null(scal_resource_owner(arena));
    scal_resource_set_owner(arena, &world);
    assert_ptr_equal(scal_resource_owner(arena), &world);
}

TEST(a_heap_keeps_its_source_from_ending) {
    scal_resource *budget = create(scal_tracker_create, world.heap,
                                   (scal_resource_options){.name = "budget", .limit = 20000});
    scal_resource *pool = NULL;
    scal_resource *heap = NULL;
    assert_ok(scal_pool_create(budget, NULL, &pool));
    assert_ok(scal_heap_create_on(pool, NULL, &heap));
    assert_refused(scal_resource_reset(pool), SCAL_MODIFIED, "lies in it");
    assert_refused(scal_resource_close(budget), SCAL_MODIFIED, "lies in it");
    scal_resource_release(pool);
    scal_container *vector = make_from(IN(heap), LIST(TEXT(LONG_TEXT)));
    assert_refused(scal_reserve(vector, 10000), SCAL_NO_MEMORY, "\"budget\" would pass its limit");
    scal_resource_release(heap);
    assert_holds(vector, "[" LONG_TEXT "]");
    scal_release(vector);
    assert_int_equal(stats_of(budget).used, 0);
    assert_ok(scal_resource_close(budget));
    assert_refused(scal_heap_create_on(budget, NULL, &heap), SCAL_RELEASED, "closed");
    assert_refused(scal_heap_create_on(NULL, NULL, &heap), SCAL_BAD_ARGUMENT, "needs a resource");
}

static scal_status refuse_after(void *context, const char *bytes, size_t length) {
    (void)bytes;
    (void)length;
    return (*(int *)context)-- > 0 ? SCAL_OK : scal_fail(SCAL_FILE_ERROR, "full");
}

TEST(the_report_is_an_aligned_tree) {
    scal_resource *top = create(scal_tracker_create, world.heap,
                                (scal_resource_options){.name = "top", .limit = 500});
    scal_resource *inner =
        create(scal_tracker_create, top, (scal_resource_options){.name = "a long name"});
    assert_ok(scal_resource_close(new_pool(top)));
    new_arena(top);
    scal_deallocate(inner, scal_allocate(inner, 40, 8), 40, 8);
    assert_ok(scal_resource_report(top, capture()));
    assert_string_equal(
        written(),
        "resource       type            used         peak     reserved        limit  allocations\n"
        "top            tracker            0           40            0          500            1\n"
        "  a long name  tracker            0           40            0            -            1\n"
        "  arena        arena              0            0            0            -            0");
    for (int lines = 0; lines < 3; lines++) {
        int left = lines;
        assert_refused(scal_resource_report(top, &(scal_writer){refuse_after, &left}),
                       SCAL_FILE_ERROR, "full");
    }
}

TEST(a_tracker_reports_each_fault) {
    scal_resource *tracker = new_tracker(world.heap);
    char *blocks[4];
    for (size_t index = 0; index < LENGTH(blocks); index++) {
        blocks[index] = scal_allocate(tracker, 10, 2);
    }
    scal_deallocate(tracker, blocks[0], 10, 2);
    scal_deallocate(tracker, blocks[0], 10, 2);
    scal_deallocate(tracker, blocks[1], 11, 2);
    blocks[2][10] = 0;
    blocks[3][-1] = 0;
    scal_deallocate(tracker, blocks[2], 10, 4);
    const scal_faults expected = {
        .leaked_blocks = 1, .leaked_bytes = 10, .double_frees = 1, .wrong_sizes = 2, .overruns = 2};
    scal_faults faults = faults_of(tracker);
    assert_memory_equal(&faults, &expected, sizeof faults);
    assert_ok(scal_resource_close(tracker));
    faults = faults_of(tracker);
    assert_memory_equal(&faults, &expected, sizeof faults);
    assert_refused(scal_tracker_fail_after(tracker, 0, 1), SCAL_RELEASED, "closed");
    assert_refused(scal_tracker_faults(world.heap, &faults), SCAL_BAD_ARGUMENT, "not a tracker");
    assert_refused(scal_tracker_fail_after(world.heap, 0, 1), SCAL_BAD_ARGUMENT, "not a tracker");
}

TEST(a_tracker_fails_as_told) {
    scal_resource *tracker = new_tracker(world.heap);
    assert_ok(scal_tracker_fail_after(tracker, 2, 3));
    for (int request = 0; request < 7; request++) {
        assert_int_equal(scal_allocate(tracker, 1, 1) == NULL, request >= 2 && request < 5);
    }
    assert_ok(scal_tracker_fail_after(tracker, 0, SCAL_UNLIMITED));
    assert_refused(scal_from(IN(new_arena(tracker)), EMPTY, new_handle()), SCAL_NO_MEMORY,
                   "fail_after");
    assert_false(scal_error_is_shortage());
    assert_ok(scal_tracker_fail_after(tracker, SCAL_UNLIMITED, SCAL_UNLIMITED));
    assert_non_null(scal_allocate(tracker, 1, 1));
    assert_ok(scal_resource_reset(tracker));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(blocks_are_aligned_and_apart_in_any_pair_of_resources),
        CASE(impossible_requests_are_refused),
        CASE(a_limit_bounds_what_is_held_from_upstream),
        CASE(a_large_block_grows_to_most_of_a_limit),
        CASE(a_tracker_checks_a_block_that_grows_as_any_other),
        CASE(strings_are_copied_and_printed_into_a_resource),
        CASE(a_refusal_names_the_resource_whose_limit_it_met),
        CASE(a_refusal_never_names_a_resource_that_is_gone),
        CASE(a_limit_of_zero_takes_a_flag),
        CASE(a_heap_has_a_limit_too),
        CASE(figures_count_what_is_handed_out),
        CASE(a_reset_closes_the_descendants),
        CASE(a_resource_lives_while_anything_uses_it),
        CASE(the_home_is_the_default_resource),
        CASE(a_heap_keeps_its_source_from_ending),
        CASE(the_report_is_an_aligned_tree),
        CASE(a_tracker_reports_each_fault),
        CASE(a_tracker_fails_as_told),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
