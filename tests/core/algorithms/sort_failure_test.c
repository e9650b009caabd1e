/* A sort makes do with little memory, and one that fails changes nothing. */
#include "inputs.h"

enum { COUNT = 1000 };

/* Sorts with some requests refused, and checks whichever outcome that has. */
static scal_status sort_refused(scal_kind kind, enum input input, size_t requests,
                                size_t refusals) {
    const scal_value *values = values_of(input, COUNT);
    scal_container *sequence = make(HEAP, kind, scal_list(values, COUNT));
    world_fail_after(requests, refusals);
    scal_status status = scal_sort(sequence, NULL);
    world_fail_after(0, 0);
    assert_true(status == SCAL_OK || status == SCAL_NO_MEMORY);
    assert_arranged(sequence, values, status == SCAL_OK ? stable_order(values, COUNT, false) : NULL,
                    COUNT);
    scal_release(sequence);
    return status;
}

TEST(plain_numbers_need_no_memory) {
    for (enum input input = 0; input < INPUT_COUNT; input++) {
        assert_int_equal(sort_refused(SCAL_VECTOR, input, 0, SCAL_UNLIMITED),
                         input <= PLAIN_FLOATS ? SCAL_OK : SCAL_NO_MEMORY);
    }
}

TEST(packed_numbers_need_no_memory) {
    static scal_value values[MOST_VALUES];
    uint64_t seed = 1;
    for (scal_packing packing = SCAL_I8; packing <= SCAL_F64; packing++) {
        for (size_t index = 0; index < MOST_VALUES; index++) {
            size_t number = random_below(&seed, 128);
            values[index] = packing >= SCAL_F32 ? scal_float((double)number) : INT(number);
        }
        scal_container *vector = make_with(HEAP, SCAL_VECTOR, scal_list(values, MOST_VALUES),
                                           &(scal_options){.packing = packing});
        world_fail_after(0, SCAL_UNLIMITED);
        assert_ok(scal_sort(vector, NULL));
        world_fail_after(0, 0);
        assert_arranged(vector, values, stable_order(values, MOST_VALUES, false), MOST_VALUES);
    }
}

TEST(each_request_can_be_refused) {
    for (enum input input = 0; input < INPUT_COUNT; input++) {
        assert_int_equal(sort_refused(SCAL_DEQUE, input, 0, 1), SCAL_NO_MEMORY);
        for (size_t requests = 1; requests < 4; requests++) {
            sort_refused(SCAL_DEQUE, input, requests, 1);
            sort_refused(SCAL_DEQUE, input, requests, SCAL_UNLIMITED);
        }
    }
}

TEST(six_bytes_for_each_element_are_enough) {
    const scal_value *values = values_of(SHORT_STRINGS, COUNT);
    scal_resource *measured = new_tracker(world.heap);
    make_records(IN(measured), values, COUNT);
    scal_resource *limited = NULL;
    scal_resource_options options = {.limit = stats_of(measured).used + (size_t)6 * COUNT};
    assert_ok(scal_tracker_create(world.heap, &options, &limited));
    scal_container *records = make_records(IN(own_resource(limited)), values, COUNT);
    assert_ok(scal_sort(records, &(scal_sort_options){.by = TEXT("key")}));
    assert_arranged(records, values, stable_order(values, COUNT, false), COUNT);
}

static scal_status fail_at_zero(void *state, const scal_value *left, const scal_value *right,
                                bool *result) {
    size_t *calls_left = state;
    return (*calls_left)-- == 0 ? scal_fail(SCAL_CALLBACK_FAILED, "enough")
                                : is_plainly_less(NULL, left, right, result);
}

TEST(a_comparator_can_fail_at_any_call) {
    const scal_value *values = values_of(MIXED_NUMBERS, 40);
    scal_container *list = make(HEAP, SCAL_LIST, scal_list(values, 40));
    size_t calls = 0;
    for (;; calls++) {
        size_t calls_left = calls;
        scal_sort_options options = {.less = fail_at_zero, .state = &calls_left};
        scal_status status = scal_sort(list, &options);
        if (status == SCAL_OK) {
            break;
        }
        assert_refused(status, SCAL_CALLBACK_FAILED, "enough");
        assert_arranged(list, values, NULL, 40);
    }
    assert_in_range(calls, 40, 40 * 6);
    assert_arranged(list, values, stable_order(values, 40, false), 40);
}

static scal_status answer_at_random(void *seed, const scal_value *left, const scal_value *right,
                                    bool *result) {
    (void)left;
    (void)right;
    *result = random_below(seed, 2) != 0;
    return SCAL_OK;
}

TEST(an_inconsistent_comparator_loses_nothing) {
    uint64_t seed = 1;
    const scal_value *values = values_of(PREFIXED_STRINGS, COUNT);
    scal_container *vector = make(HEAP, SCAL_VECTOR, scal_list(values, COUNT));
    assert_ok(scal_sort(vector, &(scal_sort_options){.less = answer_at_random, .state = &seed}));
    assert_ok(scal_sort(vector, NULL));
    assert_arranged(vector, values, stable_order(values, COUNT, false), COUNT);
}

TEST(a_bad_field_is_refused_wherever_it_stands) {
    const enum input inputs[] = {ANY_INTEGERS, SHORT_STRINGS, PREFIXED_STRINGS, BOOLEANS};
    const size_t places[] = {1, 2, 50};
    scal_sort_options options = {.by = TEXT("key")};
    for (size_t input = 0; input < LENGTH(inputs); input++) {
        for (size_t place = 0; place < LENGTH(places); place++) {
            const scal_value *values = values_of(inputs[input], 50);
            scal_container *records = make_records(HEAP, values, 50);
            scal_container *spoiled = hold(records, INT(places[place]));
            assert_ok(scal_set(spoiled, TEXT("key"), LIST(INT(1))));
            assert_refused(scal_sort(records, &options), SCAL_BAD_ARGUMENT, "no default order");
            assert_ok(scal_set(spoiled, TEXT("key"), scal_nil()));
            assert_refused(scal_sort(records, &options), SCAL_BAD_ARGUMENT, "lacks the field");
            assert_arranged(records, values, NULL, 50);
        }
    }
}

TEST(only_plain_containers_have_fields) {
    scal_sort_options options = {.by = TEXT("key")};
    scal_container *packed =
        make_with(HEAP, SCAL_VECTOR, LIST(INT(2), INT(1)), &(scal_options){.packing = SCAL_I8});
    assert_refused(scal_sort(packed, &options), SCAL_BAD_ARGUMENT, "needs containers");
    scal_value map = scal_nested(make_with(HEAP, SCAL_MAP, FIELDS(TEXT("key"), INT(1)),
                                           &(scal_options){.less = is_plainly_less}));
    assert_refused(scal_sort(make(HEAP, SCAL_VECTOR, LIST(map, map)), &options), SCAL_BAD_ARGUMENT,
                   "has callbacks");
    assert_refused(scal_sort(make(HEAP, SCAL_SET, scal_nil()), NULL), SCAL_BAD_ARGUMENT, "no sort");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(plain_numbers_need_no_memory),
        CASE(packed_numbers_need_no_memory),
        CASE(each_request_can_be_refused),
        CASE(six_bytes_for_each_element_are_enough),
        CASE(a_comparator_can_fail_at_any_call),
        CASE(an_inconsistent_comparator_loses_nothing),
        CASE(a_bad_field_is_refused_wherever_it_stands),
        CASE(only_plain_containers_have_fields),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
