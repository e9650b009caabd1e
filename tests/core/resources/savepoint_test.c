/* An arena takes back the bytes of its children. */
#include "support/support.h"

typedef scal_status (*creator)(scal_resource *, const scal_resource_options *, scal_resource **);

static const creator creators[] = {scal_arena_create, scal_pool_create};

static scal_resource *open_child(creator create, scal_resource *parent) {
    scal_resource *child = NULL;
    assert_ok(create(parent, NULL, &child));
    return child;
}

/* Allocates about `bytes` in blocks of all sorts, and resizes or frees some of them. */
static void work_in(scal_resource *resource, size_t bytes, uint64_t *seed) {
    static const size_t bounds[] = {64, 64, 900, 6000, 90000};
    for (size_t taken = 0; taken < bytes;) {
        size_t size =
            1 + random_below(seed, bounds[random_below(seed, bytes > 64 ? LENGTH(bounds) : 1)]);
        size_t alignment = random_below(seed, 4) != 0 ? 8 : (size_t)16 << random_below(seed, 4);
        void *block = scal_allocate(resource, size, alignment);
        if (random_below(seed, 4) == 0) {
            size_t resized = 1 + random_below(seed, 2 * size);
            block = scal_reallocate(resource, block, size, resized, alignment);
            size = resized;
        }
        assert_non_null(block);
        memset(block, 0xEE, size);
        if (random_below(seed, 3) == 0) {
            scal_deallocate(resource, block, size, alignment);
        }
        taken += size;
    }
}

TEST(many_small_children_leave_nothing_behind) {
    for (size_t kind = 0; kind < LENGTH(creators); kind++) {
        scal_resource *parent = new_arena(world.heap);
        for (int round = 0; round < 1000; round++) {
            scal_resource *child = open_child(creators[kind], parent);
            assert_non_null(scal_allocate(child, 64, 8));
            scal_resource_release(child);
            assert_int_equal(stats_of(parent).used, 0);
        }
        assert_in_range(stats_of(parent).reserved, 0, 8 << 10);
    }
}

/* Opens children, each in the one before it or beside it, and closes them newest first. */
static void nest(scal_resource *parent, int levels, uint64_t *seed) {
    size_t used = stats_of(parent).used;
    bool is_arena = random_below(seed, 2) == 0;
    scal_resource *child = open_child(creators[is_arena ? 0 : 1], parent);
    work_in(child, (size_t)64 << random_below(seed, 13), seed);
    if (levels > 1) {
        nest(is_arena && random_below(seed, 2) == 0 ? child : parent, levels - 1, seed);
    }
    if (random_below(seed, 3) == 0) {
        assert_ok((is_arena ? scal_resource_reset : scal_resource_trim)(child));
        work_in(child, 20000, seed);
    }
    scal_resource_release(child);
    assert_int_equal(stats_of(parent).used, used);
}

TEST(children_that_grew_and_nested_give_everything_back) {
    static _Alignas(8) char buffer[50000];
    scal_resource *parents[3] = {new_arena(new_tracker(world.heap))};
    assert_ok(scal_arena_create(world.heap, &(scal_resource_options){.size = 200000}, &parents[1]));
    assert_ok(scal_arena_create_in(buffer, sizeof buffer, world.heap, NULL, &parents[2]));
    own_resource(parents[1]);
    own_resource(parents[2]);
    uint64_t seed = 1;
    for (size_t index = 0; index < LENGTH(parents); index++) {
        char *kept = scal_copy_string(parents[index], LONG_TEXT "....");
        size_t reserved = stats_of(parents[index]).reserved;
        for (int round = 0; round < 60; round++) {
            nest(parents[index], 4, &seed);
        }
        assert_ok(scal_resource_trim(parents[index]));
        assert_int_equal(stats_of(parents[index]).reserved, reserved);
        assert_string_equal(kept, LONG_TEXT "....");
        assert_ptr_equal(scal_allocate(parents[index], 8, 8), kept + 32);
    }
}

TEST(what_the_parent_allocated_meanwhile_stays) {
    scal_resource *parent = new_arena(world.heap);
    uint64_t seed = 1;
    scal_resource *child = open_child(scal_arena_create, parent);
    work_in(child, 64, &seed);
    char *kept = scal_copy_string(parent, LONG_TEXT);
    size_t used = stats_of(parent).used;
    work_in(child, 100000, &seed);
    scal_resource_release(child);
    assert_int_equal(stats_of(parent).used, used);
    work_in(parent, 100000, &seed);
    assert_string_equal(kept, LONG_TEXT);
}

TEST(a_child_that_closes_early_is_taken_back_with_the_later_one) {
    scal_resource *parent = new_arena(world.heap);
    scal_resource *children[] = {open_child(scal_pool_create, parent),
                                 open_child(scal_arena_create, parent)};
    uint64_t seed = 1;
    for (size_t turn = 0; turn < 20; turn++) {
        work_in(children[turn % 2], 5000, &seed);
    }
    scal_resource_release(children[0]);
    assert_int_not_equal(stats_of(parent).used, 0);
    scal_resource_release(children[1]);
    assert_int_equal(stats_of(parent).used, 0);
}

TEST(each_child_in_turn_can_use_most_of_a_limit_or_a_buffer) {
    enum { ROOM = 256 << 10 };
    static _Alignas(8) char buffer[ROOM];
    scal_resource *parents[2] = {NULL};
    assert_ok(scal_arena_create(world.heap, &(scal_resource_options){.limit = ROOM}, &parents[0]));
    assert_ok(scal_arena_create_in(buffer, ROOM, NULL, NULL, &parents[1]));
    for (size_t index = 0; index < LENGTH(parents); index++) {
        own_resource(parents[index]);
        for (size_t round = 0; round < 10; round++) {
            scal_resource *child = open_child(creators[round % 2], parents[index]);
            while (scal_allocate(child, 100, 8) != NULL) {
            }
            assert_true(stats_of(child).used > (size_t)ROOM / 10 * 8);
            scal_resource_release(child);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(many_small_children_leave_nothing_behind),
        CASE(children_that_grew_and_nested_give_everything_back),
        CASE(what_the_parent_allocated_meanwhile_stays),
        CASE(a_child_that_closes_early_is_taken_back_with_the_later_one),
        CASE(each_child_in_turn_can_use_most_of_a_limit_or_a_buffer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
