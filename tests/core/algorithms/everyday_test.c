/* What only C can ask of the everyday operations. The Lua models check their results at length. */
#include "support/support.h"

TEST(results_may_be_left_out) {
    scal_container *tags =
        make(HEAP, SCAL_UNORDERED_MULTISET, LIST(INT(1), INT(2), INT(1), INT(3)));
    assert_ok(scal_touch(tags, INT(1), NULL));
    assert_holds(tags, "{2 3 1 1}");
    assert_ok(scal_evict(tags, 1, NULL));
    assert_ok(scal_erase_entry(tags, INT(1), scal_nil(), NULL));
    assert_holds(tags, "{3 1}");

    scal_container *sorted = make(HEAP, SCAL_SET, LIST(INT(1), INT(2), INT(3)));
    assert_ok(scal_erase_range(sorted, INT(2), scal_nil(), NULL));
    assert_holds(sorted, "{1}");

    scal_container *numbers = make(HEAP, SCAL_VECTOR, LIST(INT(1), INT(2), INT(3), INT(4)));
    assert_ok(scal_remove_range(numbers, 2, SCAL_NO_INDEX, NULL));
    assert_ok(scal_swap_remove(numbers, 0));
    assert_holds(numbers, "[2]");
}

TEST(a_key_may_lie_in_the_container_itself) {
    scal_container *record = make_from(HEAP, FIELDS(TEXT("a"), TEXT("b"), TEXT("b"), INT(2)));
    scal_entry first;
    assert_ok(scal_first(record, &first));
    assert_ok(scal_touch(record, first.key, NULL));
    assert_holds(record, "{b=2 a=b}");
    assert_ok(scal_touch(record, value_of(record, TEXT("a")), NULL));
    assert_holds(record, "{a=b b=2}");
}

TEST(a_path_needs_a_key) {
    scal_container *rows = make_from(HEAP, LIST(LIST(INT(1))));
    assert_refused(scal_set_path(rows, NULL, 0, INT(2)), SCAL_BAD_ARGUMENT, "at least one key");
    assert_refused(scal_set_path(rows, VALUES(scal_bytes(NULL, 0), INT(1)), 2, INT(2)),
                   SCAL_BAD_ARGUMENT, "\"\", is missing");
    assert_ok(scal_set_path(rows, VALUES(INT(1), INT(2)), 2, scal_nested(rows)));
    assert_holds(rows, "[[1 [[1]]]]");
}

TEST(a_new_field_matches_no_key_by_chance) {
    static const char zeros[11];
    scal_container *rows =
        make_from(HEAP, LIST(FIELDS(scal_bytes(zeros, sizeof zeros), INT(1), TEXT("x"), INT(2))));
    scal_field field = {.key = TEXT("x")};
    scal_iterator iterator;
    scal_value key;
    assert_ok(scal_iterate(rows, &iterator));
    assert_ok(scal_next_row(rows, &iterator, &field, 1, &key));
    assert_shows(key, "1");
    assert_shows(field.value, "2");
    assert_ok(scal_next_row(rows, &iterator, &field, 1, &key));
    assert_int_equal(key.type, SCAL_VALUE_NIL);
}

TEST(a_sort_by_fields_checks_them) {
    scal_container *rows = make_from(HEAP, LIST(LIST(INT(1), INT(1)), LIST(INT(1), INT(2))));
    const scal_sort_field fields[] = {{INT(1), false}, {INT(2), true}, {scal_nil(), false}};
    assert_refused(scal_sort_by(rows, fields, 0, NULL), SCAL_BAD_ARGUMENT, "at least one");
    assert_refused(scal_sort_by(rows, fields, 2, &(scal_sort_options){.by = INT(1)}),
                   SCAL_BAD_ARGUMENT, "no other 'by'");
    assert_refused(scal_sort_by(rows, fields, 3, NULL), SCAL_BAD_ARGUMENT, "not nil");
    assert_refused(scal_sort_by(rows, &(scal_sort_field){EMPTY, false}, 1, NULL), SCAL_BAD_ARGUMENT,
                   "not a table");
    assert_ok(scal_sort_by(rows, fields, 2, NULL));
    assert_holds(rows, "[[1 2] [1 1]]");
}

TEST(access_by_index_makes_a_vector_of_a_map_that_was_filled_like_one) {
    scal_container *parent = make_from(HEAP, LIST(EMPTY, EMPTY));
    scal_container *read = hold(parent, INT(1));
    scal_container *changed = hold(parent, INT(2));
    scal_value element;
    assert_ok(scal_put(read, INT(1), TEXT("a")));
    assert_ok(scal_put(changed, INT(1), TEXT("a")));
    assert_refused(scal_set_at(changed, 2, INT(0)), SCAL_OUT_OF_RANGE, "");
    assert_holds(parent, "[{1=a} {1=a}]");
    assert_ok(scal_at(read, 0, &element));
    assert_ok(scal_set_at(changed, 0, element));
    assert_holds(parent, "[[a] [a]]");
}

TEST(the_size_counts_objects_and_outlives_an_ended_element) {
    scal_resource *tracker = new_tracker(world.heap);
    scal_container *boxes = make(IN(tracker), SCAL_DEQUE, LIST(parcel(1), LIST(INT(2))));
    size_t size = 0;
    assert_ok(scal_sizeof(boxes, &size));
    /* What a parcel allocates for itself is its own business. */
    assert_in_range(stats_of(tracker).used, size, size + 64);

    scal_resource *arena = new_arena(world.heap);
    scal_container *outer = make(UNSCOPED(0, tracker), SCAL_VECTOR, scal_nil());
    assert_ok(scal_push(
        outer, GIVE(make(UNSCOPED(SCAL_ON_MOVE_CONSTRUCT, arena), SCAL_VECTOR, LIST(INT(1))))));
    size_t whole = 0;
    assert_ok(scal_sizeof(outer, &whole));
    assert_ok(scal_resource_reset(arena));
    assert_ok(scal_sizeof(outer, &size));
    assert_in_range(size, 1, whole - 1);
}

/* A deque that wraps around moves its elements before it asks for the smaller block. */
TEST(a_shrink_that_is_refused_keeps_the_elements) {
    scal_resource *tracker = new_tracker(world.heap);
    scal_container *deque = make(IN(tracker), SCAL_DEQUE, LIST(INT(2), INT(3)));
    assert_ok(scal_reserve(deque, 10));
    assert_ok(scal_push_front(deque, INT(1)));
    assert_ok(scal_tracker_fail_after(tracker, 0, 1));
    assert_refused(scal_shrink(deque), SCAL_NO_MEMORY, "");
    assert_holds(deque, "[1 2 3]");
    assert_ok(scal_shrink(deque));
    assert_holds(deque, "[1 2 3]");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(results_may_be_left_out),
        CASE(a_key_may_lie_in_the_container_itself),
        CASE(a_path_needs_a_key),
        CASE(a_new_field_matches_no_key_by_chance),
        CASE(a_sort_by_fields_checks_them),
        CASE(access_by_index_makes_a_vector_of_a_map_that_was_filled_like_one),
        CASE(the_size_counts_objects_and_outlives_an_ended_element),
        CASE(a_shrink_that_is_refused_keeps_the_elements),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
