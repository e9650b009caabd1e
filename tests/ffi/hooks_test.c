/* A resource as malloc, calloc, realloc and free. */
#include "scal/hooks.h"

#include "support/support.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static scal_hooks *new_hooks(scal_resource *resource) {
    scal_hooks *hooks = NULL;
    assert_ok(scal_hooks_create(resource, &hooks));
    return hooks;
}

static void assert_filled(const unsigned char *block, size_t size, unsigned char byte) {
    for (size_t index = 0; index < size; index++) {
        assert_int_equal(block[index], byte);
    }
}

#define assert_no_block(call, fragment)                                                            \
    do {                                                                                           \
        errno = 0;                                                                                 \
        assert_null(call);                                                                         \
        assert_int_equal(errno, ENOMEM);                                                           \
        assert_non_null(strstr(scal_error_message(), fragment));                                   \
    } while (0)

static void churn(const scal_hooks *hooks) {
    struct {
        unsigned char *block;
        size_t size;
    } slots[64] = {0};
    uint64_t seed = 1;
    for (int step = 0; step < 3000; step++) {
        unsigned char slot = (unsigned char)random_below(&seed, LENGTH(slots));
        size_t size = 1 + random_below(&seed, step % 8 == 0 ? 3000 : 100);
        unsigned char *block = slots[slot].block;
        assert_filled(block, slots[slot].size, slot);
        if (step % 3 == 0) {
            block = hooks->realloc(block, size);
            assert_filled(block, size < slots[slot].size ? size : slots[slot].size, slot);
        } else {
            hooks->free(block);
            block = step % 3 == 1 ? hooks->malloc(size) : hooks->calloc(size, 1);
            assert_filled(block, step % 3 == 1 ? 0 : size, 0);
        }
        assert_int_equal((uintptr_t)block % _Alignof(max_align_t), 0);
        slots[slot].block = memset(block, slot, size);
        slots[slot].size = size;
    }
    for (size_t slot = 0; slot < LENGTH(slots); slot++) {
        hooks->free(slots[slot].block);
    }
}

TEST(blocks_keep_their_contents_on_every_resource) {
    scal_resource *arena = new_arena(world.heap);
    scal_resource *resources[] = {world.heap, arena, new_pool(world.heap), new_tracker(world.heap)};
    for (size_t index = 0; index < LENGTH(resources); index++) {
        scal_hooks *hooks = new_hooks(resources[index]);
        churn(hooks);
        assert_true(stats_of(resources[index]).allocations >= 2000);
        assert_true(resources[index] == arena || stats_of(resources[index]).used == 0);
        scal_hooks_destroy(hooks);
    }
}

TEST(a_size_of_zero_is_as_in_glibc) {
    scal_resource *tracker = new_tracker(world.heap);
    scal_hooks *hooks = new_hooks(tracker);
    void *blocks[] = {hooks->malloc(0), hooks->calloc(0, 8), hooks->realloc(NULL, 0)};
    for (size_t index = 0; index < LENGTH(blocks); index++) {
        assert_non_null(blocks[index]);
        assert_ptr_not_equal(blocks[index], blocks[(index + 1) % LENGTH(blocks)]);
        assert_null(hooks->realloc(blocks[index], 0));
    }
    assert_int_equal(stats_of(tracker).used, 0);
    scal_hooks_destroy(hooks);
}

TEST(impossible_sizes_are_refused) {
    scal_hooks *hooks = new_hooks(new_pool(world.heap));
    void *block = hooks->malloc(1);
    assert_no_block(hooks->malloc(SIZE_MAX), "can never serve");
    assert_no_block(hooks->calloc(SIZE_MAX / 2 + 2, 2), "can never serve");
    assert_no_block(hooks->realloc(block, SIZE_MAX - 8), "can never serve");
    scal_hooks_destroy(hooks);
}

TEST(shrinking_gives_memory_back_and_never_fails) {
    scal_resource *tracker = new_tracker(world.heap);
    scal_hooks *hooks = new_hooks(tracker);
    void *block = hooks->malloc(10000);
    assert_ptr_equal(hooks->realloc(block, 9000), block);
    assert_ok(scal_tracker_fail_after(tracker, 0, 1));
    assert_ptr_equal(hooks->realloc(block, 10), block);
    assert_non_null(hooks->realloc(block, 10));
    assert_true(stats_of(tracker).used < 1000);
    scal_hooks_destroy(hooks);
}

/* Returns whether every request was served. */
static bool grow_until_refused(const scal_hooks *hooks) {
    unsigned char *blocks[40] = {NULL};
    bool is_served = true;
    for (size_t index = 0; is_served && index < LENGTH(blocks); index++) {
        blocks[index] = hooks->calloc(1, 10);
        unsigned char *grown = blocks[index] != NULL ? hooks->realloc(blocks[index], 100) : NULL;
        is_served = grown != NULL;
        blocks[index] = is_served ? grown : blocks[index];
    }
    assert_true(is_served || strstr(scal_error_message(), "could not get") != NULL);
    for (size_t index = 0; index < LENGTH(blocks) && blocks[index] != NULL; index++) {
        assert_filled(blocks[index], 10, 0);
        hooks->free(blocks[index]);
    }
    return is_served;
}

TEST(each_request_can_fail_and_nothing_is_lost) {
    scal_hooks *hooks = new_hooks(world.heap);
    size_t served = 0;
    for (bool is_done = false; !is_done; served++) {
        world_fail_after(served, SCAL_UNLIMITED);
        is_done = grow_until_refused(hooks);
        world_fail_after(SCAL_UNLIMITED, 0);
        assert_int_equal(stats_of(world.heap).used, 0);
    }
    assert_true(served > 80);
    scal_hooks_destroy(hooks);
}

TEST(a_foreign_or_freed_address_is_not_followed) {
    scal_resource *tracker = new_tracker(world.heap);
    scal_hooks *hooks = new_hooks(tracker);
    scal_hooks *others = new_hooks(tracker);
    char *live = hooks->malloc(10);
    char *freed = hooks->malloc(10);
    void *strays[] = {freed, live + 1, others->malloc(10), &hooks};
    hooks->free(freed);
    size_t used = stats_of(tracker).used;
    for (size_t index = 0; index < LENGTH(strays); index++) {
        hooks->free(strays[index]);
        assert_no_block(hooks->realloc(strays[index], 20), "not a live block");
    }
    assert_int_equal(stats_of(tracker).used, used);
    scal_hooks_destroy(others);
    scal_hooks_destroy(hooks);
}

TEST(they_serve_after_a_reset_and_refuse_after_a_close) {
    scal_resource *parent = new_tracker(world.heap);
    scal_resource *pool = new_pool(parent);
    scal_hooks *hooks = new_hooks(pool);
    void *block = hooks->malloc(10);
    assert_ok(scal_resource_reset(pool));
    hooks->free(block);
    block = hooks->malloc(10);
    assert_non_null(block);
    assert_ok(scal_resource_reset(parent));
    hooks->free(block);
    assert_no_block(hooks->malloc(10), "closed");
    assert_refused(scal_hooks_create(pool, &hooks), SCAL_RELEASED, "closed");
    scal_hooks_destroy(hooks);
}

TEST(they_keep_their_resource_and_free_what_is_left) {
    scal_resource *tracker = new_tracker(world.heap);
    scal_resource *pool = NULL;
    assert_ok(scal_pool_create(tracker, NULL, &pool));
    scal_hooks *on_pool = new_hooks(pool);
    scal_hooks *on_tracker = new_hooks(tracker);
    scal_resource_release(pool);
    for (size_t size = 0; size < 50; size++) {
        assert_non_null(on_pool->malloc(size));
        assert_non_null(on_tracker->malloc(size));
    }
    scal_hooks_destroy(on_pool);
    scal_hooks_destroy(on_tracker);
    assert_int_equal(stats_of(tracker).used, 0);
}

TEST(they_work_in_a_buffer_with_no_heap) {
    static _Alignas(16) char buffer[8192];
    scal_resource *arena = NULL;
    assert_ok(scal_arena_create_in(buffer, sizeof buffer, NULL, NULL, &arena));
    scal_hooks *hooks = new_hooks(own_resource(arena));
    for (int round = 0; round < 3; round++) {
        assert_in_range((uintptr_t)hooks->malloc(5000), (uintptr_t)buffer,
                        (uintptr_t)buffer + sizeof buffer - 5000);
        assert_no_block(hooks->malloc(5000), "could not get");
        assert_ok(scal_resource_reset(arena));
    }
    scal_hooks_destroy(hooks);
}

TEST(growing_a_block_in_small_steps_copies_it_few_times) {
    enum { STEP = 4 << 10, LARGEST = 2 << 20 };
    scal_resource *limited = NULL;
    assert_ok(scal_pool_create(
        world.heap, &(scal_resource_options){.limit = (size_t)LARGEST / 10 * 22}, &limited));
    scal_resource *resources[] = {world.heap, new_pool(world.heap), new_arena(world.heap),
                                  new_tracker(world.heap), own_resource(limited)};
    for (size_t index = 0; index < LENGTH(resources); index++) {
        scal_hooks *hooks = new_hooks(resources[index]);
        unsigned char *block = memset(hooks->malloc(STEP), 7, STEP);
        size_t copied = 0;
        for (size_t size = STEP; size < LARGEST; size += STEP) {
            uintptr_t before = (uintptr_t)block;
            block = hooks->realloc(block, size + STEP);
            if (block == NULL) {
                fail_msg("%s", scal_error_message());
                return;
            }
            copied += (uintptr_t)block != before ? size : 0;
            memset(block + size, 7, STEP);
        }
        assert_true(block[0] == 7 && memcmp(block, block + 1, LARGEST - 1) == 0);
        assert_in_range(copied, 0, 6 * (size_t)LARGEST);
        scal_hooks_destroy(hooks);
    }
}

static void *noisy_realloc(void *context, void *block, size_t old_size, size_t new_size) {
    (void)context, (void)old_size;
    void *resized = NULL;
    if (new_size != 0) {
        resized = realloc(block, new_size);
    } else {
        free(block);
    }
    errno = EIO;
    return resized;
}

TEST(only_a_refusal_changes_errno) {
    scal_resource *heap = NULL;
    assert_ok(scal_heap_create(noisy_realloc, NULL, NULL, &heap));
    scal_hooks *hooks = new_hooks(own_resource(heap));
    errno = EDOM;
    hooks->free(hooks->realloc(hooks->malloc(10), 1000));
    assert_null(hooks->realloc(hooks->calloc(2, 2), 0));
    assert_int_equal(errno, EDOM);
    scal_hooks_destroy(hooks);
}

TEST(null_is_no_resource_and_no_hooks) {
    scal_hooks *hooks = NULL;
    assert_refused(scal_hooks_create(NULL, &hooks), SCAL_BAD_ARGUMENT, "need a resource");
    scal_hooks_destroy(hooks);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(blocks_keep_their_contents_on_every_resource),
        CASE(a_size_of_zero_is_as_in_glibc),
        CASE(impossible_sizes_are_refused),
        CASE(shrinking_gives_memory_back_and_never_fails),
        CASE(each_request_can_fail_and_nothing_is_lost),
        CASE(a_foreign_or_freed_address_is_not_followed),
        CASE(they_serve_after_a_reset_and_refuse_after_a_close),
        CASE(they_keep_their_resource_and_free_what_is_left),
        CASE(they_work_in_a_buffer_with_no_heap),
        CASE(growing_a_block_in_small_steps_copies_it_few_times),
        CASE(only_a_refusal_changes_errno),
        CASE(null_is_no_resource_and_no_hooks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
