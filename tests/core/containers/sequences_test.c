/* Sequences and adaptors, one element at a time. */
#include "support/support.h"

#include <math.h>

enum { MOST = 300 };

static void assert_mirrors(const struct specimen *specimen, const scal_container *container,
                           const size_t *numbers, size_t size) {
    assert_int_equal(size_of(container), size);
    for (size_t index = 0; index < size; index++) {
        scal_value key;
        assert_ok(scal_find(container, specimen_element(specimen, numbers[index]), index, &key));
        assert_int_equal(key.as.integer, index + 1);
    }
}

TEST(random_edits_agree_with_an_array) {
    uint64_t seed = 1;
    EACH_SPECIMEN(specimen, SEQUENCE) {
        scal_container *container = specimen_make(specimen, IN(new_pool(world.heap)), 0, 0);
        size_t numbers[MOST];
        size_t size = 0;
        for (size_t step = 0; step < 1200; step++) {
            size_t index = random_below(&seed, size + 1);
            size_t number = random_below(&seed, 128);
            size_t choice = random_below(&seed, 8);
            if (index == size || (choice < (step < 500 ? 5U : 2U) && size < MOST - 1)) {
                assert_ok(scal_insert(container, index, specimen_element(specimen, number)));
                memmove(numbers + index + 1, numbers + index, (size++ - index) * sizeof *numbers);
                numbers[index] = number;
            } else if (choice == 7) {
                assert_ok(scal_set_at(container, index, specimen_element(specimen, number)));
                numbers[index] = number;
            } else {
                assert_ok(scal_remove(container, index));
                memmove(numbers + index, numbers + index + 1, (--size - index) * sizeof *numbers);
            }
            if (step % 100 == 99) {
                assert_mirrors(specimen, container, numbers, size);
            }
        }
    }
}

TEST(keys_count_from_one_and_leave_no_hole) {
    scal_container *vector = make_from(HEAP, LIST(INT(1), INT(2)));
    assert_ok(scal_set(vector, scal_float(3), TEXT("c")));
    assert_ok(scal_set(vector, INT(1), scal_boolean(false)));
    assert_ok(scal_set(vector, INT(9), scal_nil()));
    assert_ok(scal_set(vector, TEXT("x"), scal_nil()));
    assert_refused(scal_set(vector, INT(5), INT(0)), SCAL_OUT_OF_RANGE, "position 5 is outside");
    assert_refused(scal_set(vector, INT(INT64_MIN), INT(0)), SCAL_OUT_OF_RANGE, "has 1..3");
    assert_refused(scal_set(vector, INT(2), scal_nil()), SCAL_OUT_OF_RANGE, "hole");
    assert_refused(scal_set(vector, scal_float(1.5), INT(0)), SCAL_BAD_ARGUMENT, "a fraction");
    assert_refused(scal_set(vector, TEXT("x"), INT(0)), SCAL_BAD_ARGUMENT, "not a string");
    assert_refused(scal_insert(vector, 4, INT(0)), SCAL_OUT_OF_RANGE, "position 5");
    assert_refused(scal_remove(vector, 3), SCAL_OUT_OF_RANGE, "position 4");
    assert_holds(vector, "[false 2 c]");
    assert_shows(value_of(vector, scal_float(2)), "2");
    assert_shows(value_of(vector, INT(0)), "nil");
    assert_shows(value_of(vector, TEXT("x")), "nil");
    assert_ok(scal_set(vector, INT(3), scal_nil()));
    scal_value value;
    assert_ok(scal_at(vector, 1, &value));
    assert_shows(value, "2");
    assert_ok(scal_at(vector, 2, &value));
    assert_shows(value, "nil");
}

TEST(pairs_and_tuples_keep_their_length) {
    scal_container *pair = make(HEAP, SCAL_PAIR, LIST(INT(1), INT(2)));
    assert_ok(scal_set_at(pair, 1, INT(3)));
    assert_refused(scal_set_at(pair, 2, INT(0)), SCAL_OUT_OF_RANGE, "pair");
    assert_refused(scal_set(pair, INT(2), scal_nil()), SCAL_OUT_OF_RANGE, "hole");
    assert_refused(scal_pop(pair), SCAL_BAD_ARGUMENT, "a pair has no pop");
    assert_true(are_equal(pair, make(HEAP, SCAL_TUPLE, LIST(scal_float(1), INT(3)))));
    assert_false(are_equal(pair, make(HEAP, SCAL_VECTOR, LIST(INT(1), INT(3)))));
}

TEST(deques_and_lists_have_two_ends) {
    EACH_SPECIMEN(specimen, DOUBLE_ENDED) {
        scal_container *container = make(HEAP, specimen->kind, EMPTY);
        assert_ok(scal_pop_front(container));
        for (int number = 0; number < 100; number++) {
            assert_ok(scal_push_front(container, INT(-number)));
            assert_ok(scal_push(container, INT(number)));
            assert_ok(number < 2 ? SCAL_OK : scal_pop_front(container));
        }
        assert_shows(value_of(container, INT(1)), "-1");
        assert_shows(value_of(container, INT(102)), "99");
    }
}

TEST(adaptors_pop_in_their_order) {
    static const struct {
        scal_kind kind;
        scal_options options;
        const char *order;
    } rows[] = {
        {SCAL_STACK, {0}, "[3 1 4 2]"},
        {SCAL_STACK, {.over = SCAL_DEQUE}, "[3 1 4 2]"},
        {SCAL_STACK, {.over = SCAL_LIST}, "[3 1 4 2]"},
        {SCAL_QUEUE, {0}, "[2 4 1 3]"},
        {SCAL_QUEUE, {.over = SCAL_LIST}, "[2 4 1 3]"},
        {SCAL_PRIORITY_QUEUE, {0}, "[1 2 3 4]"},
        {SCAL_PRIORITY_QUEUE, {.over = SCAL_DEQUE, .descending = true}, "[4 3 2 1]"},
        {SCAL_PRIORITY_QUEUE, {.less = less_by_number, .descending = true}, "[4 3 2 1]"},
    };
    for (size_t row = 0; row < LENGTH(rows); row++) {
        scal_container *adaptor =
            make_with(HEAP, rows[row].kind, LIST(INT(2), INT(4), INT(1)), &rows[row].options);
        scal_container *popped = make(HEAP, SCAL_VECTOR, EMPTY);
        scal_value top;
        assert_ok(scal_push(adaptor, INT(3)));
        assert_refused(scal_insert(adaptor, 0, INT(0)), SCAL_BAD_ARGUMENT, "has no insert");
        while (scal_peek(adaptor, &top) == SCAL_OK && top.type != SCAL_VALUE_NIL) {
            assert_ok(scal_push(popped, top));
            assert_ok(scal_pop(adaptor));
        }
        assert_ok(scal_pop(adaptor));
        assert_holds(popped, rows[row].order);
    }
}

TEST(a_priority_queue_sorts_any_numbers) {
    uint64_t seed = 1;
    scal_container *queue = make(HEAP, SCAL_PRIORITY_QUEUE, EMPTY);
    for (int count = 0; count < 2000; count++) {
        size_t number = random_below(&seed, 500);
        assert_ok(scal_push(queue, count % 2 == 0 ? INT(number) : scal_float((double)number / 3)));
    }
    assert_refused(scal_push(queue, scal_float(NAN)), SCAL_BAD_ARGUMENT, "NaN has no order");
    assert_refused(scal_push(queue, scal_nil()), SCAL_BAD_ARGUMENT, "nil cannot be stored");
    for (double least = 0; size_of(queue) != 0; assert_ok(scal_pop(queue))) {
        scal_value top;
        assert_ok(scal_peek(queue, &top));
        double number = top.type == SCAL_VALUE_FLOAT ? top.as.number : (double)top.as.integer;
        assert_true(number >= least);
        least = number;
    }
}

TEST(packed_vectors_hold_exactly_their_range) {
    static const int64_t ranges[][2] = {
        {INT8_MIN, INT8_MAX},   {INT16_MIN, INT16_MAX}, {INT32_MIN, INT32_MAX},
        {INT64_MIN, INT64_MAX}, {0, UINT8_MAX},         {0, UINT16_MAX},
        {0, UINT32_MAX},
    };
    for (scal_packing packing = SCAL_I8; packing <= SCAL_U32; packing++) {
        const int64_t *range = ranges[packing - SCAL_I8];
        scal_container *vector =
            make_with(HEAP, SCAL_VECTOR, LIST(INT(range[0]), INT(range[1]), scal_float(2)),
                      &(scal_options){.packing = packing});
        assert_true(are_equal(vector, make_from(HEAP, LIST(INT(range[0]), INT(range[1]), INT(2)))));
        assert_refused(scal_push(vector, scal_float((double)range[1] + 1)), SCAL_OUT_OF_RANGE,
                       scal_packing_name(packing));
        assert_refused(scal_push(vector, scal_float((double)range[0] * 2 - 1)), SCAL_OUT_OF_RANGE,
                       "fit");
        assert_refused(scal_push(vector, scal_float(0.5)), SCAL_BAD_ARGUMENT, "0.5 does not fit");
        assert_refused(scal_extend(vector, LIST(INT(1), TEXT("2"))), SCAL_BAD_ARGUMENT, "a string");
        assert_int_equal(size_of(vector), 3);
    }
    scal_container *floats = make_with(HEAP, SCAL_VECTOR, LIST(INT(1), scal_float(INFINITY)),
                                       &(scal_options){.packing = SCAL_F32});
    assert_refused(scal_push(floats, scal_float(1e39)), SCAL_OUT_OF_RANGE, "f32");
    assert_holds(floats, "[1.0 inf]");
    assert_ok(scal_assign(floats, GIVE(make_from(HEAP, LIST(INT(5))))));
    assert_holds(floats, "[5.0]");
}

TEST(a_buffer_is_the_storage_itself) {
    scal_buffer buffer;
    scal_container *vector =
        make_with(HEAP, SCAL_VECTOR, LIST(INT(1), INT(2)), &(scal_options){.packing = SCAL_I32});
    assert_ok(scal_buffer_of(vector, &buffer));
    assert_true(buffer.count == 2 && buffer.packing == SCAL_I32 && buffer.writable);
    ((int32_t *)buffer.data)[1] = -7;
    assert_holds(vector, "[1 -7]");
    scal_entry entry;
    assert_ok(scal_first(make(HEAP, SCAL_UNORDERED_SET, LIST(scal_nested(vector))), &entry));
    assert_ok(scal_buffer_of(&entry.key.as.container, &buffer));
    assert_false(buffer.writable);
    assert_refused(scal_buffer_of(make(HEAP, SCAL_LIST, EMPTY), &buffer), SCAL_BAD_ARGUMENT,
                   "a list");
}

static size_t capacity_of(const scal_container *container) {
    size_t capacity = 0;
    assert_ok(scal_capacity(container, &capacity));
    return capacity;
}

TEST(reserved_room_is_kept_until_a_shrink) {
    EACH_SPECIMEN(specimen, RESERVES) {
        scal_container *container = specimen_make(specimen, HEAP, 0, 0);
        assert_int_equal(capacity_of(container), 0);
        assert_ok(scal_reserve(container, 0));
        assert_ok(scal_reserve(container, 100));
        size_t capacity = capacity_of(container);
        assert_true(capacity >= 100);
        for (size_t number = 0; number < 100; number++) {
            assert_ok(specimen_add(specimen, container, number));
        }
        assert_ok(scal_clear(container));
        assert_ok(specimen_add(specimen, container, 1));
        assert_int_equal(scal_reserve(container, SIZE_MAX), SCAL_NO_MEMORY);
        assert_int_equal(capacity_of(container), capacity);
        if ((specimen->traits & HASHED) == 0) {
            assert_ok(scal_shrink(container));
            assert_ok(scal_shrink(container));
            assert_int_equal(capacity_of(container), specimen->kind == SCAL_BITVECTOR ? 64 : 1);
            assert_ok(scal_pop(container));
            assert_ok(scal_shrink(container));
            assert_int_equal(capacity_of(container), 0);
        }
    }
}

TEST(resizing_cuts_or_fills) {
    scal_container *vector = make_from(HEAP, LIST(TEXT("a")));
    assert_ok(scal_resize(vector, 2, value_of(vector, INT(1))));
    assert_ok(scal_resize(vector, 3, scal_nil()));
    scal_container *filler = make_from(HEAP, LIST(INT(1)));
    assert_ok(scal_resize(vector, 6, GIVE(filler)));
    assert_ok(scal_resize(vector, 5, scal_nil()));
    assert_holds(vector, "[a a false [1] [1]]");
    assert_holds(filler, "[]");
    assert_refused(scal_resize(vector, SIZE_MAX, EMPTY), SCAL_NO_MEMORY, "can never serve");
    scal_container *bytes = make(HEAP, SCAL_STRING, EMPTY);
    assert_ok(scal_resize(bytes, 2, scal_nil()));
    assert_refused(scal_resize(bytes, 3, INT(256)), SCAL_OUT_OF_RANGE, "256 is not a byte");
    assert_holds(bytes, "[0 0]");
}

TEST(a_string_is_a_stream) {
    scal_container *string = make(HEAP, SCAL_STRING, TEXT("ab"));
    scal_value part;
    assert_ok(scal_sub(string, 1, SCAL_NO_INDEX, &part));
    assert_ok(scal_append(string,
                          VALUES(part, scal_nested(string), INT(-1), scal_float(2), TEXT("")), 5));
    assert_ok(scal_append(string, NULL, 0));
    assert_ok(scal_format(string, "%s", ""));
    assert_ok(scal_format(string, "<%03d>", 7));
    assert_ok(scal_extend(string, TEXT("!")));
    assert_refused(scal_append(string, VALUES(TEXT("x"), scal_boolean(true)), 2), SCAL_BAD_ARGUMENT,
                   "got a boolean");
    assert_refused(scal_append(string, VALUES(scal_nested(make_from(HEAP, EMPTY))), 1),
                   SCAL_BAD_ARGUMENT, "got an unordered_map");
    assert_refused(scal_format(string, "%ls", L"\xD800"), SCAL_BAD_ARGUMENT, "cannot format");
    assert_ok(scal_sub(string, 0, 99, &part));
    assert_string_equal(part.as.string.bytes, "abbab-12.0<007>!");
    assert_ok(scal_sub(make(HEAP, SCAL_STRING, EMPTY), 5, 2, &part));
    assert_shows(part, "");
}

TEST(an_empty_table_decides_at_its_first_write) {
    scal_container *parent = make_from(HEAP, LIST(EMPTY, EMPTY, EMPTY, EMPTY, EMPTY, EMPTY, EMPTY));
    assert_refused(scal_push(hold(parent, INT(1)), scal_nil()), SCAL_BAD_ARGUMENT, "nil");
    assert_refused(scal_fill(hold(parent, INT(1)), scal_nil(), 0, 1), SCAL_BAD_ARGUMENT, "nil");
    assert_ok(scal_put(hold(parent, INT(1)), INT(1), INT(1)));
    assert_ok(scal_push(hold(parent, INT(2)), INT(2)));
    assert_ok(scal_extend(hold(parent, INT(3)), FIELDS(TEXT("a"), INT(3))));
    assert_ok(scal_assign(hold(parent, INT(4)), LIST(INT(4))));
    assert_ok(scal_swap(hold(parent, INT(5)), make_from(HEAP, LIST(INT(5)))));
    scal_value value;
    assert_ok(scal_peek(hold(parent, INT(6)), &value));
    assert_holds(parent, "[{1=1} [2] {a=3} [4] [5] [] {}]");
    assert_refused(scal_push(hold(parent, INT(3)), INT(0)), SCAL_BAD_ARGUMENT, "has no push");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(random_edits_agree_with_an_array),
        CASE(keys_count_from_one_and_leave_no_hole),
        CASE(pairs_and_tuples_keep_their_length),
        CASE(deques_and_lists_have_two_ends),
        CASE(adaptors_pop_in_their_order),
        CASE(a_priority_queue_sorts_any_numbers),
        CASE(packed_vectors_hold_exactly_their_range),
        CASE(a_buffer_is_the_storage_itself),
        CASE(reserved_room_is_kept_until_a_shrink),
        CASE(resizing_cuts_or_fills),
        CASE(a_string_is_a_stream),
        CASE(an_empty_table_decides_at_its_first_write),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
