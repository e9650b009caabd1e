/* Operations over a whole container. Sorting and the packed kernels are in algorithms/. */
#include "support/support.h"

#include <math.h>

TEST(fill_slice_and_reverse_work_on_every_sequence) {
    EACH_SPECIMEN(specimen, SEQUENCE) {
        scal_container *container = specimen_make(specimen, HEAP, 0, 100);
        scal_container *part = new_handle();
        assert_ok(scal_slice(container, 70, SCAL_NO_INDEX, NULL, part));
        assert_true(are_equal(part, specimen_make(specimen, HEAP, 70, 30)));
        assert_ok(scal_reverse(part));
        assert_ok(scal_clear(container));
        assert_ok(scal_reverse(container));
        for (size_t number = 100; number-- > 70;) {
            assert_ok(specimen_add(specimen, container, number));
        }
        assert_true(are_equal(part, container));
        size_t count = 0;
        assert_ok(scal_fill(part, specimen_element(specimen, 1), 0, 99));
        assert_ok(scal_fill(part, specimen_element(specimen, 0), 5, 25));
        assert_ok(scal_fill(part, specimen_element(specimen, 0), 29, 2));
        assert_ok(scal_count(part, specimen_element(specimen, 1), &count));
        assert_int_equal(count, 10);
    }
    scal_container *part = new_handle();
    assert_ok(scal_slice(make(HEAP, SCAL_PAIR, LIST(INT(1), INT(2))), 1, 2, NULL, part));
    assert_int_equal(kind_of(part), SCAL_TUPLE);
    assert_refused(scal_fill(make(HEAP, SCAL_BITVECTOR, EMPTY), INT(1), 0, 1), SCAL_BAD_ARGUMENT,
                   "booleans");
}

static const char *found(const scal_container *container, scal_value value, size_t from) {
    scal_value key;
    assert_ok(scal_find(container, value, from, &key));
    return show(key);
}

TEST(find_gives_the_key) {
    scal_container *vector =
        make_from(HEAP, LIST(INT(1), LIST(INT(1)), scal_float(1), scal_float(NAN),
                             scal_pointer(NULL), scal_boolean(true)));
    assert_string_equal(found(vector, INT(1), 1), "3");
    assert_string_equal(found(vector, LIST(INT(1)), 0), "2");
    assert_string_equal(found(vector, scal_float(NAN), 0), "nil");
    assert_string_equal(found(vector, scal_pointer(NULL), 0), "5");
    assert_string_equal(found(vector, scal_boolean(true), 0), "6");
    assert_string_equal(found(make_from(HEAP, FIELDS(TEXT("k"), INT(1))), INT(1), 9), "k");
    scal_container *string = make(HEAP, SCAL_STRING, TEXT("abcabc"));
    assert_string_equal(found(string, TEXT("bc"), 2), "5");
    assert_string_equal(found(string, INT('c'), 0), "3");
    assert_string_equal(found(string, TEXT(""), 6), "7");
    assert_string_equal(found(string, TEXT(""), 7), "nil");
    scal_value key;
    size_t count = 0;
    assert_refused(scal_find(string, scal_boolean(true), 0, &key), SCAL_BAD_ARGUMENT, "a boolean");
    assert_refused(scal_count(vector, scal_nil(), &count), SCAL_BAD_ARGUMENT, "needs a value");
}

TEST(sum_min_and_max_take_the_elements) {
    scal_container *map = make_from(HEAP, FIELDS(TEXT("a"), INT(3), TEXT("b"), scal_float(-1.5)));
    scal_container *mixed =
        make_from(HEAP, LIST(scal_float(NAN), TEXT("a"), scal_float(NAN), INT(1)));
    scal_value result;
    assert_ok(scal_sum(map, &result));
    assert_shows(result, "1.5");
    assert_ok(scal_max(map, &result));
    assert_shows(result, "3");
    assert_ok(scal_min(mixed, &result));
    assert_shows(result, "1");
    assert_ok(scal_min(make_from(HEAP, EMPTY), &result));
    assert_shows(result, "nil");
    assert_refused(scal_sum(mixed, &result), SCAL_BAD_ARGUMENT, "cannot sum a string");
    assert_refused(scal_max(make_from(HEAP, LIST(EMPTY)), &result), SCAL_BAD_ARGUMENT, "order");
    assert_refused(scal_max(make_from(HEAP, LIST(INT(1), EMPTY)), &result), SCAL_BAD_ARGUMENT,
                   "order");
}

TEST(concat_keys_and_values) {
    scal_value init = LIST(TEXT("a"), INT(2), scal_float(1e100), TEXT("d"));
    scal_container *set = make(HEAP, SCAL_UNORDERED_SET, init);
    scal_container *containers[] = {set, make(HEAP, SCAL_LIST, init)};
    for (size_t index = 0; index < LENGTH(containers); index++) {
        assert_ok(scal_concat(containers[index], TEXT(", "), 1, 3, capture()));
        assert_string_equal(written(), "2, 1e+100");
        assert_ok(scal_concat(containers[index], scal_nil(), 3, SCAL_NO_INDEX, capture()));
        assert_string_equal(written(), "d");
    }
    assert_refused(scal_concat(set, EMPTY, 0, 1, capture()), SCAL_BAD_ARGUMENT, "a table");
    scal_container *map = make(HEAP, SCAL_MAP, FIELDS(TEXT("b"), EMPTY, TEXT("a"), INT(1)));
    assert_refused(scal_concat(map, INT(0), 0, 2, capture()), SCAL_BAD_ARGUMENT, "unordered_map");
    scal_container *keys = new_handle();
    scal_container *values = new_handle();
    scal_resource *pool = new_pool(world.heap);
    assert_ok(scal_keys(map, NULL, keys));
    assert_ok(scal_values(map, IN(pool), values));
    assert_holds(keys, "[a b]");
    assert_holds(values, "[1 {}]");
    assert_ptr_equal(resource_of(hold(values, INT(2))), pool);
}

TEST(set_algebra_counts_repeats) {
    scal_status (*const operations[])(const scal_container *, scal_value, scal_allocator *,
                                      scal_container *) = {scal_union, scal_intersection,
                                                           scal_difference};
    const scal_value expected[][3] = {
        {LIST(INT(1), INT(2), INT(3), INT(4)), LIST(INT(1), INT(2)), LIST(INT(3))},
        {LIST(INT(1), INT(1), INT(2), INT(2), INT(3), INT(4)), LIST(INT(1), INT(2)),
         LIST(INT(1), INT(3))},
    };
    scal_value table = LIST(INT(2), INT(4), INT(2), INT(1));
    EACH_SPECIMEN(specimen, SET) {
        const scal_options *options = &specimen->options;
        scal_container *set =
            make_with(HEAP, specimen->kind, LIST(INT(1), INT(1), INT(2), INT(3)), options);
        const scal_value others[] = {table,
                                     scal_nested(make_with(HEAP, specimen->kind, table, options)),
                                     GIVE(make(HEAP, SCAL_LIST, table))};
        for (size_t row = 0; row < 3 * LENGTH(others); row++) {
            scal_container *result = new_handle();
            scal_value wanted = expected[(specimen->traits & MULTI) != 0][row % 3];
            assert_ok(operations[row % 3](set, others[row / 3], row < 3 ? HEAP : NULL, result));
            assert_true(are_equal(result, make_with(HEAP, specimen->kind, wanted, options)));
        }
        assert_refused(scal_union(set, scal_nil(), NULL, new_handle()), SCAL_BAD_ARGUMENT,
                       "got nil");
    }
}

static size_t set_bits(const scal_container *bits) {
    size_t count = 0;
    assert_ok(scal_count(bits, scal_nil(), &count));
    return count;
}

TEST(set_algebra_takes_no_gift) {
    scal_container *set = new_handle();
    scal_container *result = new_handle();
    assert_ok(scal_create(HEAP, SCAL_UNORDERED_SET, LIST(INT(1)), NULL, set));
    assert_ok(scal_difference(set, LIST(GIVE(set)), NULL, result));
    size_t size = 0;
    assert_ok(scal_size(set, &size));
    assert_int_equal(size, 1);
    assert_ok(scal_size(result, &size));
    assert_int_equal(size, 1);
}

TEST(bitvectors_combine_bit_by_bit) {
    for (size_t size = 0; size <= 192; size += 6) {
        scal_container *halves = make(HEAP, SCAL_BITVECTOR, EMPTY);
        scal_container *thirds = make(HEAP, SCAL_BITVECTOR, EMPTY);
        for (size_t index = 0; index < size; index++) {
            assert_ok(scal_push(halves, scal_boolean(index % 2 == 0)));
            assert_ok(scal_push(thirds, scal_boolean(index % 3 == 0)));
        }
        scal_container *results[] = {new_handle(), new_handle(), new_handle(), new_handle()};
        assert_ok(scal_bits_and(halves, thirds, NULL, results[0]));
        assert_ok(scal_bits_or(halves, thirds, NULL, results[1]));
        assert_ok(scal_bits_xor(halves, thirds, NULL, results[2]));
        assert_ok(scal_bits_not(thirds, NULL, results[3]));
        const size_t sixths[] = {1, 4, 3, 4};
        for (size_t index = 0; index < LENGTH(results); index++) {
            assert_int_equal(set_bits(results[index]), size / 6 * sixths[index]);
        }
        assert_ok(scal_push(halves, scal_boolean(true)));
        assert_refused(scal_bits_or(halves, thirds, NULL, new_handle()), SCAL_BAD_ARGUMENT,
                       "length");
    }
}

static scal_status write_until_full(void *context, const char *bytes, size_t length) {
    (void)bytes;
    (void)length;
    return (*(size_t *)context)-- != 0 ? SCAL_OK : scal_fail(SCAL_FILE_ERROR, "full");
}

static scal_container *make_sampler(void) {
    return make_from(
        HEAP, FIELDS(TEXT("name"), scal_bytes("\"\\\n\x7F", 4), TEXT("2nd"), scal_pointer(NULL),
                     TEXT("a b"), parcel(1), scal_boolean(true), scal_float(2), TEXT(""),
                     LIST(scal_boolean(false), scal_nested(make(HEAP, SCAL_STRING, TEXT("s"))),
                          scal_nested(make(HEAP, SCAL_SET, LIST(INT(1)))))));
}

TEST(a_description_is_short_and_readable) {
    assert_ok(scal_describe(make_sampler(), capture()));
    assert_string_equal(written(), "unordered_map{name = \"\\\"\\\\\\010\\127\", [\"2nd\"] = null, "
                                   "[\"a b\"] = <parcel>, [true] = 2.0, "
                                   "[\"\"] = vector{false, string\"s\", set{1}}}");
    assert_ok(scal_describe(make(HEAP, SCAL_STRING, TEXT("as it is\n")), capture()));
    assert_string_equal(written(), "as it is\n");
    scal_container *large = make_from(HEAP, LIST(TEXT(LONG_TEXT LONG_TEXT LONG_TEXT)));
    for (int level = 0; level < 10; level++) {
        assert_ok(scal_assign(large, LIST(scal_nested(large))));
        assert_ok(scal_resize(large, 30, scal_pointer(&world)));
        assert_ok(scal_describe(large, capture()));
        assert_true(strlen(written()) < 3000 && strstr(written(), " more}") != NULL);
    }
}

TEST(a_writer_may_fail_at_any_call) {
    scal_container *sampler = make_sampler();
    scal_container *words = make_from(HEAP, LIST(TEXT("a"), TEXT("b")));
    for (int way = 0; way < 2; way++) {
        scal_status status = SCAL_FILE_ERROR;
        for (size_t calls = 0; status != SCAL_OK; calls++) {
            size_t left = calls;
            scal_writer writer = {write_until_full, &left};
            status = way == 0 ? scal_describe(sampler, &writer)
                              : scal_concat(words, TEXT(" "), 0, 2, &writer);
            assert_int_equal(status, left == SIZE_MAX ? SCAL_FILE_ERROR : SCAL_OK);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(fill_slice_and_reverse_work_on_every_sequence),
        CASE(find_gives_the_key),
        CASE(sum_min_and_max_take_the_elements),
        CASE(concat_keys_and_values),
        CASE(set_algebra_counts_repeats),
        CASE(set_algebra_takes_no_gift),
        CASE(bitvectors_combine_bit_by_bit),
        CASE(a_description_is_short_and_readable),
        CASE(a_writer_may_fail_at_any_call),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
