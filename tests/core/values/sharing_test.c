/* Long strings and shapes are shared inside one resource, and never outlive it or leave it. */
#include "support/support.h"

#include <stdio.h>

static const char *bytes_at(const scal_container *vector, int position) {
    return value_of(vector, INT(position)).as.string.bytes;
}

static scal_value numbered(char text[64], size_t number) {
    (void)snprintf(text, 64, "a long string, number %zu", number);
    return TEXT(text);
}

TEST(a_repeat_shares_a_block_except_where_each_block_is_counted) {
    scal_resource *sharing[] = {world.heap, new_arena(world.heap), new_pool(world.heap)};
    for (size_t index = 0; index < LENGTH(sharing); index++) {
        scal_container *both =
            make_from(IN(sharing[index]), LIST(TEXT(LONG_TEXT), TEXT(LONG_TEXT)));
        assert_ptr_equal(bytes_at(both, 1), bytes_at(both, 2));
        assert_ok(scal_remove(both, 0));
        assert_holds(both, "[" LONG_TEXT "]");
    }
    scal_container *apart =
        make_from(IN(new_tracker(world.heap)), LIST(TEXT(LONG_TEXT), TEXT(LONG_TEXT)));
    assert_ptr_not_equal(bytes_at(apart, 1), bytes_at(apart, 2));
}

TEST(nothing_is_shared_across_resources_or_resets) {
    scal_resource *resources[] = {new_arena(world.heap), new_pool(world.heap)};
    scal_value row = LIST(TEXT(LONG_TEXT), FIELDS(TEXT(LONG_TEXT), INT(1)));
    for (size_t index = 0; index < LENGTH(resources); index++) {
        scal_resource *child = new_pool(resources[index]);
        scal_container *original = make_from(IN(resources[index]), row);
        scal_container *below = make_from(IN(child), scal_nested(original));
        scal_container *copy = make_from(HEAP, scal_nested(original));
        assert_ptr_not_equal(bytes_at(original, 1), bytes_at(below, 1));
        assert_ptr_not_equal(bytes_at(original, 1), bytes_at(copy, 1));
        assert_ok(scal_resource_reset(resources[index]));
        assert_holds(make_from(IN(resources[index]), row), "[" LONG_TEXT " {" LONG_TEXT "=1}]");
        assert_holds(copy, "[" LONG_TEXT " {" LONG_TEXT "=1}]");
    }
}

TEST(strings_that_differ_only_where_the_hash_does_not_look_stay_apart) {
    static char texts[2][5000];
    memset(texts, 'x', sizeof texts);
    texts[1][700] = 'y';
    scal_value first = scal_bytes(texts[0], sizeof *texts);
    scal_container *all = make_from(HEAP, LIST(first, scal_bytes(texts[1], sizeof *texts), first));
    assert_memory_equal(bytes_at(all, 2), texts[1], sizeof *texts);
    assert_ptr_equal(bytes_at(all, 1), bytes_at(all, 3));
}

TEST(the_index_grows_with_the_repeats_and_goes_with_the_strings) {
    enum { DISTINCT = 3000, COUNT = 20 * DISTINCT };
    char text[64];
    uint64_t seed = 1;
    scal_resource *pool = new_pool(world.heap);
    scal_container *vector = make(IN(pool), SCAL_VECTOR, EMPTY);
    size_t empty = stats_of(pool).used;
    assert_ok(scal_reserve(vector, COUNT));
    size_t before = stats_of(pool).used;
    for (size_t index = 0; index < COUNT; index++) {
        assert_ok(scal_push(vector, numbered(text, random_below(&seed, DISTINCT))));
    }
    assert_in_range(stats_of(pool).used - before, DISTINCT * 30, COUNT * 36 / 5);
    assert_ok(scal_clear(vector));
    assert_ok(scal_shrink(vector));
    assert_int_equal(stats_of(pool).used, empty);
}

TEST(a_flood_of_unique_strings_does_not_end_the_sharing) {
    char text[64];
    scal_container *vector = make(IN(new_arena(world.heap)), SCAL_VECTOR, EMPTY);
    for (size_t index = 0; index < 20000; index++) {
        assert_ok(scal_push(vector, numbered(text, index)));
    }
    for (size_t index = 0; index < 100; index++) {
        assert_ok(scal_push(vector, TEXT(LONG_TEXT)));
    }
    assert_ptr_equal(bytes_at(vector, 20050), bytes_at(vector, 20100));
}

TEST(an_index_that_cannot_grow_refuses_no_string) {
    char text[64];
    scal_container *vector = make(HEAP, SCAL_VECTOR, EMPTY);
    assert_ok(scal_reserve(vector, 100));
    for (size_t index = 0; index < 100; index++) {
        world_fail_after(1, SCAL_UNLIMITED);
        assert_ok(scal_push(vector, numbered(text, index)));
    }
    world_fail_after(0, 0);
    assert_true(world.refusals > 0);
    assert_shows(value_of(vector, INT(100)), "a long string, number 99");
}

TEST(of_a_key_that_repeats_the_last_value_counts) {
    scal_value fields =
        FIELDS(TEXT(LONG_TEXT), LIST(INT(1)), TEXT("b"), INT(2), TEXT(LONG_TEXT), INT(3));
    assert_holds(make_from(IN(new_tracker(world.heap)), LIST(fields)), "[{" LONG_TEXT "=3 b=2}]");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_repeat_shares_a_block_except_where_each_block_is_counted),
        CASE(nothing_is_shared_across_resources_or_resets),
        CASE(strings_that_differ_only_where_the_hash_does_not_look_stay_apart),
        CASE(the_index_grows_with_the_repeats_and_goes_with_the_strings),
        CASE(a_flood_of_unique_strings_does_not_end_the_sharing),
        CASE(an_index_that_cannot_grow_refuses_no_string),
        CASE(of_a_key_that_repeats_the_last_value_counts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
