/* Maps and sets. */
#include "support/support.h"

#include <math.h>
#include <stdio.h>

static size_t count_of(const scal_container *container, scal_value key) {
    size_t count = 0;
    assert_ok(scal_count(container, key, &count));
    return count;
}

static void assert_counts(const struct specimen *specimen, const scal_container *container,
                          const size_t *counts, size_t keys) {
    size_t before = 0;
    for (size_t step = 0; step < keys; step++) {
        size_t key = specimen->options.descending ? keys - 1 - step : step;
        assert_int_equal(count_of(container, INT(key)), counts[key]);
        if ((specimen->traits & SORTED) != 0) {
            size_t rank = 0;
            scal_entry entry;
            assert_ok(scal_rank(container, INT(key), &rank));
            assert_int_equal(rank, counts[key] != 0 ? before : SCAL_NO_INDEX);
            assert_ok(scal_nth(container, rank, &entry));
            assert_true(counts[key] == 0 || entry.key.as.integer == (int64_t)key);
        }
        before += counts[key];
    }
    assert_int_equal(size_of(container), before);
}

TEST(random_changes_agree_with_a_tally) {
    enum { KEYS = 3000, STEPS = 18000 };
    uint64_t seed = 1;
    EACH_SPECIMEN(specimen, MAP | SET) {
        size_t counts[KEYS] = {0};
        scal_container *container = specimen_make(specimen, IN(new_pool(world.heap)), 0, 0);
        scal_value value = scal_boolean(true);
        for (size_t step = 0; step < STEPS; step++) {
            size_t key = step >= STEPS - KEYS ? step % KEYS : random_below(&seed, KEYS);
            if (step < STEPS - KEYS && random_below(&seed, 8) < (step < STEPS / 2 ? 7U : 1U)) {
                assert_ok(scal_set(container, INT(key), value));
                counts[key] = (specimen->traits & MULTI) != 0 ? counts[key] + 1 : 1;
            } else {
                size_t erased = 0;
                assert_ok(scal_erase(container, INT(key), &erased));
                assert_int_equal(erased, counts[key]);
                counts[key] = 0;
            }
            if (step % (STEPS / 4) == STEPS / 4 - 1) {
                assert_counts(specimen, make_from(HEAP, scal_nested(container)), counts, KEYS);
                assert_counts(specimen, container, counts, KEYS);
            }
        }
    }
}

TEST(keys_and_values_come_back_exactly) {
    const scal_value keys[] = {
        INT(INT64_MIN),        INT((INT64_C(1) << 53) + 1),
        scal_float(0x1p53),    scal_float(-0.0),
        scal_bytes("a\0b", 3), TEXT("a"),
        scal_boolean(false),   scal_float(0x1p63),
        scal_float(-INFINITY), TEXT("__index"),
        scal_float(0.5),       TEXT(""),
    };
    const scal_kind kinds[] = {SCAL_MAP, SCAL_UNORDERED_MAP};
    for (size_t kind = 0; kind < LENGTH(kinds); kind++) {
        scal_container *map = make(HEAP, kinds[kind], EMPTY);
        for (size_t index = 0; index < LENGTH(keys); index++) {
            assert_int_equal(count_of(map, keys[index]), 0);
            assert_ok(scal_put(map, keys[index], keys[index]));
        }
        bool found = false;
        assert_ok(scal_has(map, scal_boolean(false), &found));
        assert_true(found);
        assert_shows(value_of(map, INT(INT64_MIN)), "-9223372036854775808");
        assert_shows(value_of(map, keys[1]), "9007199254740993");
        assert_shows(value_of(map, INT(INT64_C(1) << 53)), "9007199254740992.0");
        assert_shows(value_of(map, INT(0)), "-0.0");
        assert_memory_equal(value_of(map, keys[4]).as.string.bytes, "a\0b", 4);
        assert_refused(scal_put(map, scal_float(NAN), INT(1)), SCAL_BAD_ARGUMENT, "cannot be NaN");
        assert_refused(scal_put(map, scal_nil(), INT(1)), SCAL_BAD_ARGUMENT, "cannot be nil");
        assert_shows(value_of(map, scal_float(NAN)), "nil");
        assert_ok(scal_put(map, scal_nil(), scal_nil()));
        assert_int_equal(size_of(map), LENGTH(keys));
    }
}

TEST(strings_of_every_length_come_back) {
    static const char letters[] = "abcdefghijklmnopqrstuvwxyz";
    scal_container *map =
        make(HEAP, SCAL_UNORDERED_MAP, FIELDS(scal_pointer(NULL), scal_pointer(&world)));
    for (size_t length = 0; length < sizeof letters; length++) {
        assert_ok(scal_put(map, scal_bytes(letters, length), scal_bytes(letters, length)));
        scal_string stored = value_of(map, scal_bytes(letters, length)).as.string;
        assert_true(stored.length == length && strlen(stored.bytes) == length);
        assert_memory_equal(stored.bytes, letters, length);
    }
    assert_ptr_equal(value_of(map, scal_pointer(NULL)).as.pointer, &world);
}

static scal_value tuple(scal_value members) { return scal_nested(make(HEAP, SCAL_TUPLE, members)); }

TEST(the_default_order_spans_the_types) {
    scal_container *set = make(HEAP, SCAL_SET,
                               LIST(tuple(LIST(INT(1), INT(2))), TEXT("b"), scal_float(1.5),
                                    tuple(LIST(INT(1))), INT(2), scal_boolean(true), TEXT("ab"),
                                    scal_float(-1.5), INT(-1), scal_boolean(false), scal_float(1),
                                    tuple(LIST(TEXT("a"))), TEXT("a"), tuple(LIST(scal_float(1)))));
    assert_holds(set, "{false true -1.5 -1 1 1.5 2 a ab b [1] [1 2] [a]}");
    assert_refused(scal_add(set, tuple(LIST(EMPTY)), NULL), SCAL_BAD_ARGUMENT, "no default order");
    assert_refused(scal_add(set, tuple(LIST(scal_float(NAN))), NULL), SCAL_BAD_ARGUMENT, "NaN");
    assert_refused(scal_set(set, INT(1), scal_boolean(false)), SCAL_BAD_ARGUMENT, "true or nil");
    bool added = true;
    assert_ok(scal_add(set, scal_float(2), &added));
    assert_false(added);
}

TEST(a_container_as_a_key_goes_by_value_and_is_read_only) {
    scal_value key = FIELDS(TEXT("x"), LIST(INT(1)), TEXT("y"), scal_float(0.5));
    scal_container *map = make(HEAP, SCAL_UNORDERED_MAP, FIELDS(key, INT(1)));
    assert_shows(value_of(map, FIELDS(TEXT("y"), scal_float(0.5), TEXT("x"), LIST(scal_float(1)))),
                 "1");
    assert_shows(value_of(map, FIELDS(TEXT("x"), LIST(INT(1)))), "nil");
    assert_refused(scal_put(map, LIST(scal_float(NAN)), INT(2)), SCAL_BAD_ARGUMENT, "NaN");
    scal_entry entry;
    assert_ok(scal_first(map, &entry));
    assert_refused(scal_push(hold(&entry.key.as.container, TEXT("x")), INT(2)), SCAL_READ_ONLY,
                   "key");
    assert_refused(scal_move(&entry.key.as.container, NULL, new_handle()), SCAL_READ_ONLY, "key");
    assert_ok(scal_clear(make_from(HEAP, entry.key)));
}

TEST(equal_keys_keep_their_order) {
    scal_value init =
        LIST(LIST(INT(2), TEXT("a")), LIST(INT(1), TEXT("b")), LIST(INT(2), TEXT("c")));
    scal_container *sorted = make(HEAP, SCAL_MULTIMAP, init);
    scal_container *hashed = make(HEAP, SCAL_UNORDERED_MULTIMAP, init);
    assert_holds(sorted, "{1=b 2=a 2=c}");
    assert_holds(hashed, "{2=a 1=b 2=c}");
    assert_shows(value_of(sorted, INT(2)), "a");
    assert_shows(value_of(hashed, INT(2)), "a");
    assert_refused(scal_put(sorted, INT(2), scal_nil()), SCAL_BAD_ARGUMENT, "nil cannot be stored");
    assert_refused(scal_increment(hashed, INT(2), INT(1), NULL), SCAL_BAD_ARGUMENT, "no increment");
    assert_true(
        are_equal(hashed, make(HEAP, SCAL_UNORDERED_MULTIMAP,
                               FIELDS(INT(2), TEXT("c"), INT(2), TEXT("a"), INT(1), TEXT("b")))));
    assert_false(
        are_equal(hashed, make(HEAP, SCAL_UNORDERED_MULTIMAP,
                               FIELDS(INT(2), TEXT("c"), INT(2), TEXT("c"), INT(1), TEXT("b")))));
}

TEST(bounds_find_the_neighbours) {
    scal_container *map = make(HEAP, SCAL_MAP, FIELDS(INT(10), TEXT("a"), INT(20), TEXT("b")));
    scal_entry entry;
    assert_ok(scal_lower_bound(map, INT(10), &entry));
    assert_shows(entry.value, "a");
    assert_ok(scal_upper_bound(map, INT(10), &entry));
    assert_shows(entry.value, "b");
    assert_ok(scal_upper_bound(map, INT(20), &entry));
    assert_shows(entry.key, "nil");
    assert_refused(scal_lower_bound(map, scal_nil(), &entry), SCAL_BAD_ARGUMENT, "nil");
    assert_ok(scal_last(map, &entry));
    assert_shows(entry.key, "20");
    assert_ok(scal_clear(map));
    assert_ok(scal_last(map, &entry));
    assert_shows(entry.key, "nil");
}

TEST(emplace_increment_and_paths) {
    scal_container *map = make(HEAP, SCAL_UNORDERED_MAP, EMPTY);
    scal_value result;
    for (int number = 1; number <= 2; number++) {
        assert_ok(scal_emplace(map, TEXT("list"), EMPTY, &result));
        assert_ok(scal_push(&result.as.container, INT(number)));
        assert_ok(scal_increment(map, TEXT("n"), scal_nil(), NULL));
    }
    assert_ok(scal_increment(map, TEXT("n"), INT(INT64_MAX), &result));
    assert_shows(result, "-9223372036854775807");
    assert_ok(scal_increment(map, TEXT("n"), scal_float(0), &result));
    assert_int_equal(result.type, SCAL_VALUE_FLOAT);
    assert_refused(scal_increment(map, TEXT("list"), INT(1), NULL), SCAL_BAD_ARGUMENT, "a vector");
    assert_refused(scal_increment(map, TEXT("n"), TEXT("1"), NULL), SCAL_BAD_ARGUMENT,
                   "by a string");
    assert_refused(scal_emplace(map, TEXT("x"), scal_nil(), &result), SCAL_BAD_ARGUMENT, "nil");
    const scal_value path[] = {TEXT("list"), INT(2), INT(1)};
    assert_ok(scal_get_path(map, path, 2, &result));
    assert_shows(result, "2");
    assert_ok(scal_get_path(map, path, 3, &result));
    assert_shows(result, "nil");
}

TEST(records_act_as_any_unordered_map) {
    scal_value fields = FIELDS(TEXT("a"), TEXT("new"), TEXT(LONG_TEXT), INT(2), TEXT("c"), INT(3));
    scal_container *records = make_from(HEAP, LIST(fields, fields));
    scal_container *record = hold(records, INT(1));
    assert_ok(scal_set(record, TEXT("c"), scal_nil()));
    assert_ok(scal_increment(record, TEXT(LONG_TEXT), INT(1), NULL));
    assert_shows(value_of(record, TEXT("c")), "nil");
    assert_shows(value_of(record, INT(1)), "nil");
    /* This key lies in the record, which must move to take it. */
    assert_ok(scal_put(record, value_of(record, TEXT("a")), INT(4)));
    assert_shows(value_of(record, TEXT("new")), "4");
    assert_holds(records, "[{a=new " LONG_TEXT "=3 new=4} {a=new " LONG_TEXT "=2 c=3}]");
}

TEST(many_shapes_and_many_keys_keep_apart) {
    enum { KEYS = 100000 };
    static char names[KEYS][8];
    static scal_value fields[2 * KEYS];
    for (size_t index = 0; index < KEYS; index++) {
        (void)snprintf(names[index], sizeof *names, "k%zu", index);
        fields[2 * index] = TEXT(names[index]);
        fields[2 * index + 1] = INT(index);
    }
    scal_container *records = make_from(IN(new_pool(world.heap)), LIST(scal_fields(fields, KEYS)));
    assert_int_equal(size_of(hold(records, INT(1))), KEYS);
    for (size_t index = 0; index < 500; index++) {
        assert_ok(scal_push(records, scal_fields(fields + 2 * index, 1 + index % 20)));
        scal_value record = value_of(records, INT(index + 2));
        assert_int_equal(value_of(&record.as.container, TEXT(names[index])).as.integer, index);
    }
}

TEST(evicting_the_oldest_key_takes_constant_memory) {
    scal_resource *tracker = new_tracker(world.heap);
    scal_container *cache = make(IN(tracker), SCAL_UNORDERED_MAP, EMPTY);
    size_t peak = 0;
    for (int key = 0; key < 100000; key++) {
        assert_ok(scal_put(cache, INT(key), INT(key)));
        if (key >= 1000) {
            scal_entry oldest;
            assert_ok(scal_first(cache, &oldest));
            assert_int_equal(oldest.key.as.integer, key - 1000);
            assert_ok(scal_erase(cache, oldest.key, NULL));
        }
        peak = key == 5000 ? stats_of(tracker).peak : peak;
    }
    assert_int_equal(stats_of(tracker).peak, peak);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(random_changes_agree_with_a_tally),
        CASE(keys_and_values_come_back_exactly),
        CASE(strings_of_every_length_come_back),
        CASE(the_default_order_spans_the_types),
        CASE(a_container_as_a_key_goes_by_value_and_is_read_only),
        CASE(equal_keys_keep_their_order),
        CASE(bounds_find_the_neighbours),
        CASE(emplace_increment_and_paths),
        CASE(records_act_as_any_unordered_map),
        CASE(many_shapes_and_many_keys_keep_apart),
        CASE(evicting_the_oldest_key_takes_constant_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
