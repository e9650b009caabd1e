/* How long handles are good for, and what an ended one or one of the wrong kind answers. */
#include "scal/binding.h"
#include "support/support.h"

TEST(a_held_element_outlives_its_place) {
    scal_allocator *allocators[] = {
        HEAP, IN(new_arena(world.heap)), IN(new_pool(world.heap)),
        SCOPED(0, new_arena(world.heap), world.heap, new_pool(world.heap)),
        UNSCOPED(0, new_pool(world.heap))};
    for (size_t index = 0; index < LENGTH(allocators); index++) {
        scal_container *parent = make_from(
            allocators[index], LIST(FIELDS(TEXT("n"), INT(2)), FIELDS(TEXT("n"), INT(1))));
        scal_container *first = hold(parent, INT(1));
        scal_container *second = hold(parent, INT(2));
        assert_ok(scal_sort(parent, &(scal_sort_options){.by = TEXT("n")}));
        assert_ok(scal_reserve(parent, 1000));
        assert_ok(scal_put(first, TEXT("n"), INT(3)));
        assert_holds(parent, "[{n=1} {n=3}]");
        assert_ok(scal_set_at(parent, 0, scal_nested(first)));
        assert_ok(scal_set_at(parent, 1, scal_nested(second)));
        assert_holds(parent, "[{n=3} {n=1}]");
        scal_container *third = hold(parent, INT(1));
        assert_refused(scal_close(third), SCAL_BAD_ARGUMENT, "still an element");
        scal_release(parent);
        assert_holds(third, "{n=3}");
        assert_ok(scal_close(third));
        assert_holds(second, "{n=1}");
    }
}

TEST(a_close_ends_every_handle_and_frees_at_once) {
    scal_resource *tracker = new_tracker(world.heap);
    scal_container *vector = make_from(IN(tracker), LIST(TEXT(LONG_TEXT), LIST(INT(1))));
    scal_container *twin = new_handle();
    assert_ok(scal_hold(vector, twin));
    assert_ok(scal_close(vector));
    assert_refused(scal_check(twin), SCAL_RELEASED, "this vector has been closed");
    assert_int_equal(faults_of(tracker).leaked_blocks, 1);
    assert_ok(scal_close(twin));
    assert_ok(scal_close(twin));
    assert_int_equal(faults_of(tracker).leaked_blocks, 0);
    assert_ok(scal_hold(twin, vector));
    assert_refused(scal_check(new_handle()), SCAL_RELEASED, "this container has been closed");
}

TEST(a_container_may_be_copied_but_not_moved_into_itself) {
    scal_container *vector = make_from(HEAP, LIST(LIST(INT(1))));
    scal_container *element = hold(vector, INT(1));
    assert_refused(scal_push(vector, GIVE(vector)), SCAL_BAD_ARGUMENT, "into itself");
    assert_refused(scal_extend(vector, GIVE(vector)), SCAL_BAD_ARGUMENT, "into itself");
    assert_refused(scal_assign(element, GIVE(vector)), SCAL_BAD_ARGUMENT, "into itself");
    assert_refused(scal_swap(element, vector), SCAL_BAD_ARGUMENT, "one of its elements");
    assert_refused(scal_swap(vector, element), SCAL_BAD_ARGUMENT, "one of its elements");
    assert_ok(scal_push(element, scal_nested(vector)));
    assert_ok(scal_extend(vector, scal_nested(vector)));
    assert_holds(vector, "[[1 [[1]]] [1 [[1]]]]");
    assert_ok(scal_assign(vector, value_of(vector, INT(2))));
    assert_ok(scal_assign(vector, scal_give(value_of(vector, INT(2)))));
    assert_holds(vector, "[[1]]");
}

TEST(assignment_and_swap_need_one_kind) {
    scal_container *list = make(HEAP, SCAL_LIST, LIST(INT(1)));
    scal_container *empty = make_from(HEAP, EMPTY);
    assert_refused(scal_assign(list, scal_nested(empty)), SCAL_BAD_ARGUMENT,
                   "cannot assign an unordered_map to a list");
    assert_refused(scal_swap(make(HEAP, SCAL_VECTOR, EMPTY), list), SCAL_BAD_ARGUMENT,
                   "cannot swap a vector with a list");
    assert_refused(scal_assign(empty, INT(1)), SCAL_BAD_ARGUMENT, "got a number");
    assert_holds(list, "[1]");
}

static void assert_all(const scal_status *statuses, size_t count, scal_status expected) {
    for (size_t index = 0; index < count; index++) {
        if (statuses[index] != expected) {
            fail_msg("call %zu answered %s", index, scal_status_name(statuses[index]));
        }
    }
}

/* Every function that a priority queue does not have. */
static void call_those_of_other_kinds(const scal_container *subject, scal_status expected) {
    scal_value one = INT(1);
    scal_value value;
    scal_entry entry;
    scal_iterator iterator;
    scal_buffer buffer;
    scal_cursor cursor;
    size_t size = 0;
    bool flag = false;
    scal_container *made = new_handle();
    scal_container *live = make(HEAP, SCAL_BITVECTOR, EMPTY);
    const scal_status statuses[] = {
        scal_set_at(subject, 0, one),
        scal_push_front(subject, one),
        scal_pop_front(subject),
        scal_insert(subject, 0, one),
        scal_remove(subject, 0),
        scal_resize(subject, 1, one),
        scal_buffer_of(subject, &buffer),
        scal_set(subject, one, scal_nil()),
        scal_has(subject, one, &flag),
        scal_put(subject, one, one),
        scal_add(subject, one, NULL),
        scal_erase(subject, one, NULL),
        scal_emplace(subject, one, one, &value),
        scal_increment(subject, one, one, NULL),
        scal_first(subject, &entry),
        scal_last(subject, &entry),
        scal_lower_bound(subject, one, &entry),
        scal_upper_bound(subject, one, &entry),
        scal_nth(subject, 0, &entry),
        scal_rank(subject, one, &size),
        scal_range(subject, one, one, &iterator),
        scal_cursor_create(subject, 0, &cursor),
        scal_append(subject, &one, 1),
        scal_format(subject, "%d", 1),
        scal_sub(subject, 0, 1, &value),
        scal_sort(subject, NULL),
        scal_fill(subject, one, 0, 1),
        scal_slice(subject, 0, 1, NULL, made),
        scal_reverse(subject),
        scal_union(subject, EMPTY, NULL, made),
        scal_intersection(subject, EMPTY, NULL, made),
        scal_difference(subject, EMPTY, NULL, made),
        scal_bits_and(subject, live, NULL, made),
        scal_bits_or(live, subject, NULL, made),
        scal_bits_xor(subject, live, NULL, made),
        scal_bits_not(subject, NULL, made),
        scal_swap(live, subject),
        scal_swap(subject, live),
        scal_assign(live, scal_nested(subject)),
    };
    assert_all(statuses, LENGTH(statuses), expected);
}

static void assert_released_by_the_rest(const scal_container *subject) {
    scal_value one = INT(1);
    scal_value ended = scal_nested(subject);
    scal_value value;
    scal_entry entry;
    scal_iterator iterator = {0};
    scal_options options;
    scal_kind kind;
    scal_allocator *allocator = NULL;
    scal_resource *resource = NULL;
    size_t size = 0;
    uint64_t revision = 0;
    bool flag = false;
    scal_container *made = new_handle();
    scal_container *set = make(HEAP, SCAL_UNORDERED_SET, LIST(one));
    scal_container *string = make(HEAP, SCAL_STRING, EMPTY);
    const scal_status statuses[] = {
        scal_kind_of(subject, &kind),
        scal_size(subject, &size),
        scal_options_of(subject, &options),
        scal_allocator_of(subject, &allocator),
        scal_resource_of(subject, &resource),
        scal_revision(subject, &revision),
        scal_clear(subject),
        scal_equal(subject, set, &flag),
        scal_equal(set, subject, &flag),
        scal_copy(subject, NULL, made),
        scal_move(subject, NULL, made),
        scal_assign(subject, EMPTY),
        scal_iterate(subject, &iterator),
        scal_next(subject, &iterator, &entry),
        scal_describe(subject, capture()),
        scal_at(subject, 0, &value),
        scal_push(subject, one),
        scal_peek(subject, &value),
        scal_pop(subject),
        scal_reserve(subject, 1),
        scal_capacity(subject, &size),
        scal_shrink(subject),
        scal_get(subject, one, &value),
        scal_get_path(subject, &one, 1, &value),
        scal_extend(subject, EMPTY),
        scal_find(subject, one, 0, &value),
        scal_count(subject, one, &size),
        scal_concat(subject, one, 0, 1, capture()),
        scal_sum(subject, &value),
        scal_min(subject, &value),
        scal_max(subject, &value),
        scal_keys(subject, NULL, made),
        scal_values(subject, NULL, made),
        scal_from(HEAP, LIST(ended), made),
        scal_create(HEAP, SCAL_MULTIMAP, LIST(ended), NULL, made),
        scal_create(HEAP, SCAL_VECTOR, scal_give(ended), NULL, made),
        scal_create(HEAP, SCAL_PRIORITY_QUEUE, LIST(ended), NULL, made),
        scal_add(set, ended, NULL),
        scal_get(set, ended, &value),
        scal_has(set, ended, &flag),
        scal_get_path(set, &ended, 1, &value),
        scal_count(set, ended, &size),
        scal_erase(set, LIST(ended), NULL),
        scal_union(set, ended, NULL, made),
        scal_find(set, LIST(ended), 0, &value),
        scal_append(string, &ended, 1),
        scal_extend(make_from(HEAP, EMPTY), ended),
    };
    assert_all(statuses, LENGTH(statuses), SCAL_RELEASED);
}

TEST(every_use_of_an_ended_container_is_refused) {
    scal_resource *arena = new_arena(world.heap);
    scal_container *closed = make(HEAP, SCAL_MAP, EMPTY);
    scal_container *ended[] = {make(IN(arena), SCAL_VECTOR, EMPTY),
                               make(SCOPED(0, world.heap, arena), SCAL_TUPLE, EMPTY), new_handle(),
                               closed};
    assert_ok(scal_hold(closed, ended[2]));
    assert_ok(scal_close(closed));
    assert_ok(scal_resource_reset(arena));
    for (size_t index = 0; index < LENGTH(ended); index++) {
        call_those_of_other_kinds(ended[index], SCAL_RELEASED);
        assert_released_by_the_rest(ended[index]);
    }
}

TEST(an_operation_of_another_kind_is_refused) {
    scal_container *queue = make(HEAP, SCAL_PRIORITY_QUEUE, LIST(INT(5)));
    call_those_of_other_kinds(queue, SCAL_BAD_ARGUMENT);
    assert_holds(queue, "[5]");
    scal_container *list = make(HEAP, SCAL_LIST, EMPTY);
    size_t size = 0;
    assert_refused(scal_resize(list, 1, INT(1)), SCAL_BAD_ARGUMENT, "a list has no resize");
    assert_refused(scal_reserve(list, 1), SCAL_BAD_ARGUMENT, "a list has no reserve");
    assert_refused(scal_capacity(list, &size), SCAL_BAD_ARGUMENT, "a list has no capacity");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_held_element_outlives_its_place),
        CASE(a_close_ends_every_handle_and_frees_at_once),
        CASE(a_container_may_be_copied_but_not_moved_into_itself),
        CASE(assignment_and_swap_need_one_kind),
        CASE(every_use_of_an_ended_container_is_refused),
        CASE(an_operation_of_another_kind_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
