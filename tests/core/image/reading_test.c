/* An image reads as the container that it was made from. */
#include "images.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static void assert_round_trip(const scal_container *live) {
    scal_container *image = image_of(live);
    assert_reads_alike(image, live);
    assert_same_bytes(dump(image), dump(live));
    assert_ok(scal_close(image));
}

TEST(every_kind_at_the_sizes_around_a_fence) {
    static const size_t sizes[] = {0, 1, 8, 9, 16, 17, 64, 65};
    EACH_SPECIMEN(each, ANY) {
        bool calls_back = each->options.less != NULL || each->options.hash != NULL;
        for (size_t index = 0; index < LENGTH(sizes) && !calls_back; index++) {
            scal_container *live = specimen_make(each, HEAP, 3, sizes[index]);
            assert_round_trip(live);
            assert_true(are_equal(live, image_of(live)) && are_equal(image_of(live), live));
        }
    }
}

TEST(the_fixture_of_version_1_still_reads) {
    scal_container *image = new_handle();
    assert_ok(scal_image_open(world.heap, FIXTURE, image));
    assert_ok(scal_image_verify(image));
    assert_reads_alike(image, make_gallery());
}

TEST(the_same_data_still_gives_the_bytes_of_the_fixture) {
    assert_same_bytes(dump(make_gallery()), read_file(FIXTURE));
}

static scal_value random_key(uint64_t *seed, char text[40]) {
    size_t number = random_below(seed, 120);
    switch (random_below(seed, 4)) {
    case 0: return INT((int64_t)number - 60);
    case 1: return scal_float((double)number / 4);
    default:
        (void)snprintf(text, 40, "%s%zu", number % 2 == 0 ? "k" : "a longer key ", number);
        return TEXT(text);
    }
}

TEST(maps_and_sets_with_mixed_repeated_and_erased_keys) {
    uint64_t seed = 1;
    for (int round = 0; round < 12; round++) {
        scal_kind kind = (scal_kind)(SCAL_MAP + round % 8);
        scal_container *live =
            make_with(HEAP, kind, scal_nil(), &(scal_options){.descending = round >= 8});
        for (int step = 0; step < 700; step++) {
            char text[40];
            scal_value key = random_key(&seed, text);
            if (step % 9 == 0) {
                assert_ok(scal_erase(live, key, NULL));
            } else if (strstr(scal_kind_name(kind), "set") != NULL) {
                assert_ok(scal_add(live, key, NULL));
            } else {
                assert_ok(scal_put(live, key, step % 5 == 0 ? TEXT(LONG_TEXT) : INT(step)));
            }
        }
        assert_round_trip(live);
    }
}

TEST(values_come_back_exactly) {
    assert_round_trip(make(HEAP, SCAL_VECTOR,
                           LIST(INT(INT64_MAX), INT((INT64_C(1) << 53) + 1), scal_float(3),
                                scal_float(NAN), scal_float(-0.0), scal_bytes("a\0b", 3),
                                scal_bytes("\0\0\0\0\0\0\0\0\0\0\0\0", 12))));
    assert_round_trip(make(HEAP, SCAL_PAIR, scal_nil()));
    assert_round_trip(make_with(HEAP, SCAL_VECTOR, LIST(scal_float(NAN), scal_float(0.1)),
                                &(scal_options){.packing = SCAL_F32}));
}

TEST(a_container_key_is_found_by_any_equal_container) {
    const scal_value two[] = {INT(1), INT(2)};
    scal_value list = scal_list(two, 2);
    scal_container *image =
        image_of(make(HEAP, SCAL_UNORDERED_MAP,
                      FIELDS(TUPLE(INT(1), INT(2)), TEXT("tuple"), list, TEXT("vector"),
                             NESTED(make(HEAP, SCAL_DEQUE, list)), TEXT("deque"),
                             NESTED(make(HEAP, SCAL_UNORDERED_SET, list)), TEXT("set"))));
    scal_options floats = {.packing = SCAL_F32};
    assert_shows(value_of(image, NESTED(make(HEAP, SCAL_PAIR, list))), "tuple");
    assert_shows(value_of(image, NESTED(make_with(HEAP, SCAL_VECTOR, list, &floats))), "vector");
    assert_shows(value_of(image, NESTED(image_of(make(HEAP, SCAL_DEQUE, list)))), "deque");
    assert_shows(value_of(image, NESTED(make(HEAP, SCAL_UNORDERED_SET, LIST(INT(2), INT(1))))),
                 "set");
    assert_shows(value_of(image, NESTED(make(HEAP, SCAL_LIST, list))), "nil");
}

TEST(maps_at_the_limits_of_a_record) {
    char name[80];
    for (int length = 63; length <= 66; length++) {
        (void)snprintf(name, sizeof name, "%0*d", length, 0);
        assert_round_trip(make_from(HEAP, FIELDS(TEXT(""), INT(1), TEXT(name), INT(2))));
    }
    scal_container *wide = make(HEAP, SCAL_UNORDERED_MAP, scal_nil());
    for (int field = 1; field <= 34; field++) {
        (void)snprintf(name, sizeof name, "field %d", field);
        assert_ok(scal_put(wide, TEXT(name), field % 3 != 0 ? TEXT(LONG_TEXT) : INT(field)));
        assert_round_trip(wide);
    }
}

TEST(records_share_their_keys) {
    scal_container *records = make(HEAP, SCAL_VECTOR, scal_nil());
    for (int id = 0; id < 1000; id++) {
        assert_ok(scal_push(records, FIELDS(TEXT("id"), INT(id), TEXT(LONG_TEXT), INT(-id))));
    }
    struct blob blob = dump(records);
    assert_in_range(blob.size, 1000 * (12 + 8 + 24), 1000 * (12 + 8 + 24 + 1));
    free(blob.bytes);
}

TEST(an_empty_table_is_both_a_map_and_a_sequence) {
    scal_container *empty = hold(image_of(make_from(HEAP, LIST(EMPTY))), INT(1));
    scal_value last;
    assert_int_equal(kind_of(empty), SCAL_UNORDERED_MAP);
    assert_ok(scal_peek(empty, &last));
    scal_container *copy = new_handle();
    assert_ok(scal_copy(empty, NULL, copy));
    assert_ok(scal_push(copy, INT(1)));
    assert_int_equal(kind_of(copy), SCAL_VECTOR);
}

TEST(the_deepest_container_can_be_saved_read_and_copied) {
    scal_container *live = make(HEAP, SCAL_VECTOR, scal_nil());
    scal_container level = *live;
    for (size_t depth = 1; depth < SCAL_MAX_DEPTH; depth++) {
        assert_ok(scal_push(&level, EMPTY));
        level = value_of(&level, INT(1)).as.container;
    }
    scal_container *image = image_of(live);
    scal_container *copy = new_handle();
    assert_ok(scal_copy(image, NULL, copy));
    assert_true(are_equal(copy, live) && are_equal(image, live));
    assert_refused(scal_push(live, NESTED(image)), SCAL_TOO_DEEP, "1000 levels");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(every_kind_at_the_sizes_around_a_fence),
        CASE(the_fixture_of_version_1_still_reads),
        CASE(the_same_data_still_gives_the_bytes_of_the_fixture),
        CASE(maps_and_sets_with_mixed_repeated_and_erased_keys),
        CASE(values_come_back_exactly),
        CASE(a_container_key_is_found_by_any_equal_container),
        CASE(maps_at_the_limits_of_a_record),
        CASE(records_share_their_keys),
        CASE(an_empty_table_is_both_a_map_and_a_sequence),
        CASE(the_deepest_container_can_be_saved_read_and_copied),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
