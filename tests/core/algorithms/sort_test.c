/* Every way of sorting gives what a plain stable sort gives. */
#include "inputs.h"

static const size_t sizes[] = {0, 1, 2, 16, 17, 100, 700, MOST_VALUES};

/* Sorts copies of `sequence`, which holds `values`, in both directions. */
static void check_sorts(scal_container *sequence, const scal_value *values, size_t count,
                        scal_sort_options options) {
    for (int descending = 0; descending < 2; descending++) {
        scal_container copy;
        options.descending = descending;
        assert_ok(scal_copy(sequence, NULL, &copy));
        assert_ok(scal_sort(&copy, &options));
        assert_arranged(&copy, values, stable_order(values, count, descending), count);
        scal_release(&copy);
    }
    scal_release(sequence);
}

static void check_inputs(scal_kind kind, size_t count, scal_sort_options options) {
    for (enum input input = 0; input < INPUT_COUNT; input++) {
        const scal_value *values = values_of(input, count);
        check_sorts(options.by.type != SCAL_VALUE_NIL ? make_records(HEAP, values, count)
                                                      : make(HEAP, kind, scal_list(values, count)),
                    values, count, options);
    }
}

TEST(vectors_sort_stably) {
    for (size_t size = 0; size < LENGTH(sizes); size++) {
        check_inputs(SCAL_VECTOR, sizes[size], (scal_sort_options){0});
    }
}

TEST(records_sort_stably_by_a_field) {
    for (size_t size = 0; size < LENGTH(sizes); size++) {
        check_inputs(SCAL_VECTOR, sizes[size], (scal_sort_options){.by = TEXT("key")});
    }
}

TEST(a_comparator_sorts_stably) {
    check_inputs(SCAL_VECTOR, 300, (scal_sort_options){.less = is_plainly_less});
    check_inputs(SCAL_VECTOR, 300, (scal_sort_options){.less = is_plainly_less, .by = TEXT("key")});
}

TEST(other_sequences_sort_as_vectors_do) {
    check_inputs(SCAL_DEQUE, 300, (scal_sort_options){0});
    check_inputs(SCAL_LIST, 300, (scal_sort_options){0});
    check_inputs(SCAL_TUPLE, 30, (scal_sort_options){0});
}

static scal_value narrowed(scal_value value, scal_packing packing) {
    int64_t integer = value.as.integer;
    switch (packing) {
    case SCAL_I8: return INT((int8_t)integer);
    case SCAL_I16: return INT((int16_t)integer);
    case SCAL_I32: return INT((int32_t)integer);
    case SCAL_U8: return INT((uint8_t)integer);
    case SCAL_U16: return INT((uint16_t)integer);
    case SCAL_U32: return INT((uint32_t)integer);
    default: return value;
    }
}

static void check_packed(scal_packing packing, enum input input, size_t count,
                         scal_sort_options options) {
    static scal_value values[MOST_VALUES];
    const scal_value *wide = values_of(input, count);
    for (size_t index = 0; index < count; index++) {
        values[index] = narrowed(wide[index], packing);
    }
    scal_options packed = {.packing = packing};
    check_sorts(make_with(HEAP, SCAL_VECTOR, scal_list(values, count), &packed), values, count,
                options);
}

TEST(every_packing_sorts) {
    for (scal_packing packing = SCAL_I8; packing <= SCAL_F64; packing++) {
        enum input first = packing >= SCAL_F32 ? PLAIN_FLOATS : ANY_INTEGERS;
        enum input last = packing >= SCAL_F32 ? FLOATS_WITH_TWINS : INTEGERS_OF_EVERY_LENGTH;
        for (enum input input = first; input <= last; input++) {
            for (size_t size = 0; size < LENGTH(sizes); size++) {
                check_packed(packing, input, sizes[size], (scal_sort_options){0});
            }
        }
        check_packed(packing, last, 100, (scal_sort_options){.less = is_plainly_less});
    }
}

TEST(bits_and_bytes_sort) {
    for (size_t size = 0; size < LENGTH(sizes); size++) {
        const scal_value *values = values_of(BOOLEANS, sizes[size]);
        scal_container *bits = make(HEAP, SCAL_BITVECTOR, scal_list(values, sizes[size]));
        check_sorts(bits, values, sizes[size], (scal_sort_options){0});
    }
    scal_container *text = make(HEAP, SCAL_STRING, TEXT("allocator"));
    scal_value bytes;
    assert_ok(scal_sort(text, NULL));
    assert_ok(scal_sub(text, 0, SCAL_NO_INDEX, &bytes));
    assert_string_equal(bytes.as.string.bytes, "aaclloort");
}

TEST(tuples_sort_member_by_member) {
    scal_container *vector = make(HEAP, SCAL_VECTOR, scal_nil());
    assert_ok(scal_push(vector, scal_nested(make(HEAP, SCAL_PAIR, LIST(INT(2), TEXT("a"))))));
    assert_ok(scal_push(vector, scal_nested(make(HEAP, SCAL_PAIR, LIST(INT(1), TEXT("b"))))));
    assert_ok(scal_push(vector, scal_nested(make(HEAP, SCAL_PAIR, LIST(INT(1), TEXT("a"))))));
    assert_ok(scal_sort(vector, NULL));
    assert_holds(vector, "[[1 a] [1 b] [2 a]]");
    assert_ok(scal_sort(vector, &(scal_sort_options){.by = INT(2)}));
    assert_holds(vector, "[[1 a] [2 a] [1 b]]");
}

TEST(a_small_element_sorts_in_place) {
    scal_container *outer = make_from(HEAP, LIST(LIST(INT(3), INT(-1), INT(2)), INT(0)));
    assert_ok(scal_sort(hold(outer, INT(1)), NULL));
    assert_holds(outer, "[[-1 2 3] 0]");
}

TEST(an_arena_gets_its_scratch_memory_back) {
    scal_resource *arena = new_arena(world.heap);
    for (enum input input = 0; input < INPUT_COUNT; input++) {
        const scal_value *values = values_of(input, MOST_VALUES);
        scal_container *vector = make(IN(arena), SCAL_VECTOR, scal_list(values, MOST_VALUES));
        size_t used = stats_of(arena).used;
        assert_ok(scal_sort(vector, &(scal_sort_options){.descending = true}));
        assert_int_equal(stats_of(arena).used, used);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(vectors_sort_stably),
        CASE(records_sort_stably_by_a_field),
        CASE(a_comparator_sorts_stably),
        CASE(other_sequences_sort_as_vectors_do),
        CASE(every_packing_sorts),
        CASE(bits_and_bytes_sort),
        CASE(tuples_sort_member_by_member),
        CASE(a_small_element_sorts_in_place),
        CASE(an_arena_gets_its_scratch_memory_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
