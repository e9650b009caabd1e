/* Iterators, and the cursors of lists. */
#include "scal/binding.h"
#include "support/support.h"

static const char *keys_of_range(const scal_container *container, scal_value from, scal_value to) {
    scal_container *keys = make(HEAP, SCAL_VECTOR, EMPTY);
    scal_iterator iterator;
    scal_entry entry;
    assert_ok(scal_range(container, from, to, &iterator));
    while (scal_next(container, &iterator, &entry) == SCAL_OK && entry.key.type != SCAL_VALUE_NIL) {
        assert_ok(scal_push(keys, entry.key));
        if (entry.key.as.integer == 3) {
            assert_ok(scal_erase(container, entry.key, NULL));
        }
    }
    return show(scal_nested(keys));
}

TEST(a_range_includes_both_ends) {
    scal_container *set =
        make(HEAP, SCAL_MULTISET, LIST(INT(1), INT(2), INT(3), INT(3), INT(4), INT(5)));
    assert_string_equal(keys_of_range(set, INT(2), INT(4)), "[2 3 4]");
    assert_string_equal(keys_of_range(set, scal_nil(), scal_float(2.5)), "[1 2]");
    assert_string_equal(keys_of_range(set, INT(3), scal_nil()), "[4 5]");
    assert_string_equal(keys_of_range(set, INT(5), INT(1)), "[]");
    scal_iterator iterator;
    assert_refused(scal_range(set, EMPTY, scal_nil(), &iterator), SCAL_BAD_ARGUMENT, "order");
    assert_refused(scal_range(set, scal_nil(), EMPTY, &iterator), SCAL_BAD_ARGUMENT, "order");
}

TEST(a_loop_may_assign_and_erase_the_current_key) {
    EACH_SPECIMEN(specimen, MAP | SET) {
        for (size_t kept = 0; kept <= 1; kept++) {
            scal_container *container = specimen_make(specimen, HEAP, 0, 100);
            scal_iterator iterator;
            scal_entry entry;
            size_t steps = 0;
            assert_ok(scal_iterate(container, &iterator));
            for (; steps < 100; steps++) {
                assert_ok(scal_next(container, &iterator, &entry));
                assert_int_equal(entry.key.type, SCAL_VALUE_CONTAINER);
                if (steps % 2 >= kept) {
                    assert_ok(scal_erase(container, entry.key, NULL));
                } else if ((specimen->traits & (MAP | MULTI)) == MAP) {
                    assert_ok(scal_put(container, entry.key, INT(0)));
                }
            }
            assert_ok(scal_next(container, &iterator, &entry));
            assert_shows(entry.key, "nil");
            assert_int_equal(size_of(container), 50 * kept);
        }
    }
}

TEST(other_changes_end_the_loop_and_show_in_the_revision) {
    EACH_SPECIMEN(specimen, ANY & ~FIXED) {
        scal_container *container = specimen_make(specimen, HEAP, 0, 5);
        scal_iterator iterator;
        scal_entry entry;
        uint64_t revisions[3];
        assert_ok(scal_iterate(container, &iterator));
        assert_ok(scal_revision(container, &revisions[0]));
        assert_ok(specimen_add(specimen, container, 9));
        assert_ok(scal_revision(container, &revisions[1]));
        assert_refused(scal_next(container, &iterator, &entry), SCAL_MODIFIED, "during the loop");
        assert_ok((specimen->traits & (MAP | SET)) != 0
                      ? scal_erase(container, specimen_element(specimen, 9), NULL)
                      : scal_pop(container));
        assert_ok(scal_revision(container, &revisions[2]));
        assert_true(revisions[0] != revisions[1] && revisions[1] != revisions[2] &&
                    revisions[0] != revisions[2]);
        assert_ok(scal_iterate(container, &iterator));
        assert_ok(scal_swap(container, specimen_make(specimen, HEAP, 0, 1)));
        assert_refused(scal_next(container, &iterator, &entry), SCAL_MODIFIED, "during the loop");
    }
}

static const char *under(const scal_cursor *cursor) {
    scal_value value;
    assert_ok(scal_cursor_get(cursor, &value));
    return show(value);
}

TEST(a_cursor_goes_round_and_edits) {
    scal_container *list = make(HEAP, SCAL_LIST, EMPTY);
    scal_cursor *cursor = new_cursor(list, 0);
    bool found = true;
    assert_ok(scal_cursor_next(cursor, &found));
    assert_false(found);
    assert_refused(scal_cursor_set(cursor, INT(0)), SCAL_OUT_OF_RANGE, "past the end");
    assert_refused(scal_cursor_erase(cursor), SCAL_OUT_OF_RANGE, "past the end");
    assert_refused(scal_splice_one(cursor, cursor), SCAL_OUT_OF_RANGE, "past the end");
    assert_ok(scal_cursor_insert(cursor, INT(1)));
    assert_ok(scal_cursor_insert(cursor, INT(2)));
    assert_string_equal(under(cursor), "nil");
    assert_ok(scal_cursor_previous(cursor, &found));
    assert_ok(scal_cursor_set(cursor, LIST(INT(3))));
    assert_ok(scal_cursor_set(cursor, scal_give(value_of(list, INT(2)))));
    assert_ok(scal_cursor_previous(cursor, &found));
    assert_true(found);

    scal_cursor twin;
    assert_ok(scal_cursor_clone(cursor, &twin));
    assert_ok(scal_cursor_erase(cursor));
    assert_string_equal(under(cursor), "[3]");
    assert_refused(scal_cursor_next(&twin, &found), SCAL_RELEASED, "has been removed");
    scal_cursor_release(&twin);
    scal_cursor_release(&twin);
    assert_refused(scal_cursor_create(list, 2, &twin), SCAL_OUT_OF_RANGE, "1..2");
    assert_holds(list, "[[3]]");
}

TEST(a_splice_relinks_between_equal_allocators) {
    scal_container *list = make(HEAP, SCAL_LIST, LIST(INT(1), INT(4)));
    scal_container *other = make(HEAP, SCAL_LIST, LIST(INT(2), INT(3)));
    scal_cursor *three = new_cursor(other, 1);
    size_t requests = world.requests;
    assert_ok(scal_splice(new_cursor(list, 1), other));
    assert_ok(scal_splice(three, other));
    assert_ok(scal_splice(three, list));
    assert_ok(scal_splice_one(three, three));
    assert_holds(list, "[1 2 3 4]");
    assert_ok(scal_splice_one(new_cursor(list, 0), three));
    assert_holds(list, "[3 1 2 4]");
    assert_int_equal(world.requests, requests);

    scal_container now;
    assert_ok(scal_swap(list, other));
    assert_ok(scal_cursor_list(three, &now));
    assert_true(scal_same(&now, other));
    assert_ok(scal_splice_one(new_cursor(list, 0), three));
    assert_string_equal(under(three), "3");
    assert_holds(list, "[3]");
}

TEST(elements_know_their_list_after_many_splices) {
    scal_container *lists[16];
    scal_cursor *cursors[LENGTH(lists)];
    for (size_t index = 0; index < LENGTH(lists); index++) {
        lists[index] = make(HEAP, SCAL_LIST, LIST(LIST(INT(index))));
        cursors[index] = new_cursor(lists[index], 0);
    }
    for (size_t width = 1; width < LENGTH(lists) / 2; width *= 2) {
        for (size_t index = 0; index < LENGTH(lists); index += 2 * width) {
            assert_ok(scal_splice(cursors[index], lists[index + width]));
        }
    }
    scal_container *all = make(HEAP, SCAL_LIST, EMPTY);
    assert_ok(scal_splice(new_cursor(all, 0), lists[0]));
    assert_ok(scal_splice(new_cursor(all, 0), lists[8]));
    for (size_t index = 0; index < LENGTH(lists); index++) {
        scal_value element;
        assert_ok(scal_cursor_get(cursors[index], &element));
        assert_refused(scal_push(&element.as.container, GIVE(all)), SCAL_BAD_ARGUMENT, "itself");
        assert_ok(scal_cursor_erase(cursors[index]));
    }
    assert_holds(all, "[]");
}

TEST(a_splice_copies_between_unequal_allocators) {
    scal_resource *arena = new_arena(world.heap);
    scal_container *list = make(HEAP, SCAL_LIST, LIST(INT(1)));
    scal_container *other = make(IN(arena), SCAL_LIST, LIST(LIST(INT(2)), parcel(3), INT(4)));
    scal_cursor *last = new_cursor(other, 2);
    assert_ok(scal_splice_one(new_cursor(list, 0), last));
    assert_ok(scal_splice(new_cursor(list, 2), other));
    assert_holds(other, "[]");
    assert_refused(scal_cursor_erase(last), SCAL_RELEASED, "removed");
    scal_cursor *end = new_cursor(other, 0);
    assert_ok(scal_resource_reset(arena));
    assert_holds(list, "[4 1 [2] <3>]");
    scal_value value;
    scal_container now;
    scal_cursor clone;
    assert_refused(scal_cursor_get(last, &value), SCAL_RELEASED, "reset");
    assert_refused(scal_cursor_list(end, &now), SCAL_RELEASED, "reset");
    assert_refused(scal_cursor_clone(end, &clone), SCAL_RELEASED, "reset");
    assert_refused(scal_cursor_set(end, INT(1)), SCAL_RELEASED, "reset");
    assert_refused(scal_cursor_insert(end, INT(1)), SCAL_RELEASED, "reset");
    assert_refused(scal_splice(end, list), SCAL_RELEASED, "reset");
    assert_refused(scal_splice(new_cursor(list, 0), other), SCAL_RELEASED, "reset");
    assert_refused(scal_splice_one(end, new_cursor(list, 0)), SCAL_RELEASED, "reset");
    assert_refused(scal_splice_one(new_cursor(list, 0), last), SCAL_RELEASED, "reset");
}

TEST(a_list_cannot_be_spliced_into_its_own_element) {
    scal_container *list = make(HEAP, SCAL_LIST, LIST(scal_nested(make(HEAP, SCAL_LIST, EMPTY))));
    scal_cursor *inside = new_cursor(hold(list, INT(1)), 0);
    assert_refused(scal_splice(inside, list), SCAL_BAD_ARGUMENT, "its own elements");
    assert_refused(scal_splice_one(inside, new_cursor(list, 0)), SCAL_BAD_ARGUMENT, "its own");
    assert_refused(scal_splice(inside, make_from(HEAP, LIST(INT(1)))), SCAL_BAD_ARGUMENT, "splice");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_range_includes_both_ends),
        CASE(a_loop_may_assign_and_erase_the_current_key),
        CASE(other_changes_end_the_loop_and_show_in_the_revision),
        CASE(a_cursor_goes_round_and_edits),
        CASE(a_splice_relinks_between_equal_allocators),
        CASE(elements_know_their_list_after_many_splices),
        CASE(a_splice_copies_between_unequal_allocators),
        CASE(a_list_cannot_be_spliced_into_its_own_element),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
