/* How a pool reuses its free space, and how it behaves at a limit. */
#include "support/support.h"

#include <sys/mman.h>

static scal_resource *limited_pool(scal_resource *upstream, size_t limit) {
    scal_resource *pool = NULL;
    assert_ok(scal_pool_create(upstream, &(scal_resource_options){.limit = limit}, &pool));
    return own_resource(pool);
}

enum { MOST_BLOCKS = 100000 };
static void *blocks[MOST_BLOCKS];

/* Allocates into `blocks` until the pool refuses or there are MOST_BLOCKS, and returns how many. */
static size_t fill(scal_resource *pool, size_t size, size_t alignment) {
    size_t count = 0;
    while (count < MOST_BLOCKS && (blocks[count] = scal_allocate(pool, size, alignment)) != NULL) {
        count++;
    }
    return count;
}

static void keep_one_in(scal_resource *pool, size_t step, size_t count, size_t size) {
    for (size_t index = 0; index < count; index++) {
        if (index % step != 0) {
            scal_deallocate(pool, blocks[index], size, 8);
        }
    }
}

TEST(free_space_serves_other_sizes) {
    enum { LIMIT = 4 << 20 };
    static const size_t sizes[] = {40, 900, 2000, 5000};
    for (size_t index = 0; index < LENGTH(sizes) * 2; index++) {
        size_t size = sizes[index / 2];
        size_t alignment = index % 2 == 0 ? 8 : 16;
        scal_resource *pool = limited_pool(world.heap, LIMIT);
        keep_one_in(pool, 100, fill(pool, 208, 8), 208);
        size_t count = fill(pool, size, alignment);
        assert_true(count * size > (size_t)LIMIT / 4 * 3);
        assert_int_equal((uintptr_t)blocks[0] % alignment, 0);
        assert_ok(scal_resource_close(pool));
    }
}

TEST(a_pool_without_a_limit_reuses_free_space_before_it_grows) {
    scal_resource *pool = new_pool(world.heap);
    keep_one_in(pool, 20, fill(pool, 48, 8), 48);
    size_t reserved = stats_of(pool).reserved;
    for (size_t taken = 0; taken < reserved / 2; taken += 400) {
        assert_non_null(scal_allocate(pool, 400, 8));
    }
    assert_int_equal(stats_of(pool).reserved, reserved);
}

TEST(a_refusal_says_when_the_free_bytes_are_scattered) {
    scal_resource *pool = limited_pool(world.heap, 1 << 20);
    size_t count = fill(pool, 208, 8);
    assert_null(scal_allocate(pool, 20000, 8));
    assert_null(strstr(scal_error_message(), "scattered"));
    keep_one_in(pool, 2, count, 208);
    assert_null(scal_allocate(pool, 20000, 8));
    assert_non_null(strstr(scal_error_message(), "bytes are free, but scattered"));
    assert_ptr_equal(scal_error_limiting_resource(), pool);
    assert_null(scal_allocate(pool, 900000, 8));
    assert_null(strstr(scal_error_message(), "scattered"));
}

TEST(a_full_pool_serves_again_as_soon_as_neighbours_are_free) {
    scal_resource *pool = limited_pool(world.heap, 1 << 20);
    size_t count = fill(pool, 208, 8);
    keep_one_in(pool, 2, count, 208);
    while (scal_allocate(pool, 600, 8) != NULL) {
    }
    size_t middle = count / 4 * 2;
    while ((char *)blocks[middle + 1] != (char *)blocks[middle - 1] + 2 * (size_t)208) {
        middle += 2;
    }
    scal_deallocate(pool, blocks[middle], 208, 8);
    assert_ptr_equal(scal_allocate(pool, 600, 8), blocks[middle - 1]);
}

/* A refusal that visited the free blocks would have to read their pages. */
TEST(a_repeated_refusal_visits_no_free_block) {
    enum { SIZE = 2 << 20 };
    char *buffer = mmap(NULL, SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    scal_resource *arena = NULL;
    assert_ok(scal_arena_create_in(buffer, SIZE, world.heap, NULL, &arena));
    scal_resource *pool = limited_pool(own_resource(arena), SIZE / 2);
    keep_one_in(pool, 2, fill(pool, 208, 8), 208);
    assert_null(scal_allocate(pool, 3000, 8));
    assert_int_equal(mprotect(buffer, SIZE, PROT_NONE), 0);
    assert_null(scal_allocate(pool, 3000, 8));
    assert_ok(scal_resource_trim(pool));
    assert_int_equal(mprotect(buffer, SIZE, PROT_READ | PROT_WRITE), 0);
    assert_ok(scal_resource_close(arena));
    assert_int_equal(munmap(buffer, SIZE), 0);
}

TEST(a_trim_keeps_little_for_a_few_survivors) {
    for (size_t step = 1; step <= MOST_BLOCKS / 10; step *= 100) {
        scal_resource *pool = new_pool(world.heap);
        assert_int_equal(fill(pool, 72, 8), MOST_BLOCKS);
        for (size_t index = 0; index < MOST_BLOCKS; index++) {
            size_t from_end = MOST_BLOCKS - 1 - index;
            if (from_end % step != 0 || from_end / step >= 10) {
                scal_deallocate(pool, blocks[index], 72, 8);
            }
        }
        assert_ok(scal_resource_trim(pool));
        assert_in_range(stats_of(pool).reserved, 1, 100 << 10);
        assert_ok(scal_resource_close(pool));
    }
}

TEST(little_is_reserved_beyond_what_is_used) {
    for (size_t size = 24; size <= 800; size += size < 80 ? 8 : 72) {
        scal_resource *pool = new_pool(world.heap);
        while (stats_of(pool).used < 1 << 20) {
            assert_non_null(scal_allocate(pool, size, 8));
        }
        assert_true(stats_of(pool).reserved < stats_of(pool).used / 100 * 102);
        assert_ok(scal_resource_close(pool));
    }
}

struct cached {
    unsigned char *bytes;
    size_t size;
    size_t alignment;
};

static void evict(scal_resource *pool, struct cached *oldest) {
    unsigned char mark = (unsigned char)oldest->size;
    assert_true(oldest->bytes[0] == mark && oldest->bytes[oldest->size - 1] == mark);
    scal_deallocate(pool, oldest->bytes, oldest->size, oldest->alignment);
}

/* A cache that drops a random entry for each refusal, while the usual size of its values drifts. */
TEST(a_limited_pool_stays_usable_under_mixed_sizes) {
    enum { LIMIT = 1 << 20, STEPS = 60000 };
    static const size_t bounds[] = {100, 3000, 400, 12000, 60, 1000};
    static struct cached cache[MOST_BLOCKS];
    scal_resource *pool = limited_pool(new_tracker(world.heap), LIMIT);
    size_t count = 0;
    uint64_t seed = 1;
    for (size_t phase = 0; phase < LENGTH(bounds); phase++) {
        for (size_t step = 0; step < STEPS; step++) {
            struct cached entry = {NULL, 16 + random_below(&seed, bounds[phase]),
                                   step % 9 == 0 ? 16 : 8};
            while ((entry.bytes = scal_allocate(pool, entry.size, entry.alignment)) == NULL) {
                struct cached *victim = &cache[random_below(&seed, count)];
                evict(pool, victim);
                *victim = cache[--count];
            }
            assert_int_equal((uintptr_t)entry.bytes % entry.alignment, 0);
            entry.bytes[0] = entry.bytes[entry.size - 1] = (unsigned char)entry.size;
            cache[count++] = entry;
        }
        assert_in_range(stats_of(pool).used, LIMIT / 10 * 7, LIMIT);
    }
    while (count != 0) {
        evict(pool, &cache[--count]);
    }
    assert_ok(scal_resource_trim(pool));
    assert_int_equal(stats_of(pool).reserved, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(free_space_serves_other_sizes),
        CASE(a_pool_without_a_limit_reuses_free_space_before_it_grows),
        CASE(a_refusal_says_when_the_free_bytes_are_scattered),
        CASE(a_full_pool_serves_again_as_soon_as_neighbours_are_free),
        CASE(a_repeated_refusal_visits_no_free_block),
        CASE(a_trim_keeps_little_for_a_few_survivors),
        CASE(little_is_reserved_beyond_what_is_used),
        CASE(a_limited_pool_stays_usable_under_mixed_sizes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
