/* What resources do to the process: its mappings, and the advice on them. */
#include "support/support.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

static size_t mapped_pages;
static size_t unmaps_to_refuse;
static size_t unmaps_upward; /* how often a mapping lay above the one unmapped before it */
static size_t huge_page_advice;

/* These two take the place of the C library's, also for scal. */
int watched_munmap(void *address, size_t length) __asm__("munmap");
int watched_madvise(void *address, size_t length, int advice) __asm__("madvise");

int watched_munmap(void *address, size_t length) {
    static uintptr_t previous;
    if (unmaps_to_refuse != 0) {
        unmaps_to_refuse--;
        errno = ENOMEM;
        return -1;
    }
    unmaps_upward += (uintptr_t)address > previous;
    previous = (uintptr_t)address;
    mapped_pages--;
    return (int)syscall(SYS_munmap, address, length);
}

int watched_madvise(void *address, size_t length, int advice) {
    huge_page_advice += advice == MADV_HUGEPAGE;
    return (int)syscall(SYS_madvise, address, length, advice);
}

static scal_resource *new_pages(void) {
    scal_resource *pages = NULL;
    assert_ok(scal_pages_create(world.heap, NULL, &pages));
    mapped_pages = unmaps_upward = 0;
    return own_resource(pages);
}

static void *map_page(scal_resource *resource) {
    void *block = scal_allocate(resource, 100, 8);
    assert_non_null(block);
    mapped_pages++;
    return block;
}

/* In any other order, each would cut a mapping in two, and a process may have only so many. */
TEST(pages_are_unmapped_from_one_end) {
    for (int round = 0; round < 2; round++) {
        scal_resource *pages = new_pages();
        scal_resource *resource = round == 0 ? pages : new_tracker(pages);
        for (int count = 0; count < 2000; count++) {
            map_page(resource);
        }
        assert_ok(scal_resource_close(resource));
        assert_int_equal(mapped_pages, 0);
        assert_in_range(unmaps_upward, 0, 1);
    }
}

TEST(pages_that_the_system_would_not_unmap_are_tried_again) {
    scal_resource *pages = new_pages();
    void *blocks[] = {map_page(pages), map_page(pages), map_page(pages)};
    size_t reserved = stats_of(pages).reserved;
    unmaps_to_refuse = 1;
    scal_deallocate(pages, blocks[1], 100, 8);
    assert_int_equal(stats_of(pages).reserved, reserved);
    assert_ok(scal_resource_trim(pages));
    assert_int_equal(mapped_pages, 2);
    assert_int_equal(stats_of(pages).reserved, reserved / 3 * 2);
    /* At the close, once more than the first round of retries. */
    unmaps_to_refuse = 3;
    assert_ok(scal_resource_close(pages));
    assert_int_equal(mapped_pages + stats_of(pages).reserved, 0);
}

static bool advises(scal_resource *resource) {
    huge_page_advice = 0;
    scal_deallocate(resource, scal_allocate(resource, 5 << 20, 8), 5 << 20, 8);
    return huge_page_advice != 0;
}

static scal_resource *new_heap(void) {
    scal_resource *heap = NULL;
    assert_ok(scal_heap_create(NULL, NULL, NULL, &heap));
    return own_resource(heap);
}

TEST(a_host_can_turn_the_advice_for_huge_pages_off) {
    assert_int_equal(unsetenv("SCAL_HUGE_PAGES"), 0);
    scal_resource *heap = new_heap();
    scal_resource *inner = NULL;
    assert_ok(scal_heap_create_on(new_pool(heap), NULL, &inner));
    assert_true(advises(own_resource(inner)));
    assert_ok(scal_heap_set_huge_pages(heap, false));
    assert_false(advises(heap) || advises(new_arena(heap)) || advises(inner));
    assert_refused(scal_heap_set_huge_pages(new_pool(heap), false), SCAL_BAD_ARGUMENT,
                   "not a heap");

    assert_int_equal(setenv("SCAL_HUGE_PAGES", "0", 1), 0);
    heap = new_heap();
    assert_false(advises(heap));
    assert_ok(scal_heap_set_huge_pages(heap, true));
    assert_true(advises(heap));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(pages_are_unmapped_from_one_end),
        CASE(pages_that_the_system_would_not_unmap_are_tried_again),
        CASE(a_host_can_turn_the_advice_for_huge_pages_off),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
