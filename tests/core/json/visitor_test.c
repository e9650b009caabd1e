/* The walk that the encoder, totable, describe and the image writer share, as a host sees it. */
#include "support/support.h"

static scal_visitor *visitor;

static scal_visit assert_step(scal_visit_event event, scal_role role, size_t index) {
    scal_visit visit;
    assert_ok(scal_visitor_next(visitor, &visit));
    assert_int_equal(visit.event, event);
    assert_int_equal(visit.role, role);
    assert_int_equal(visit.index, index);
    return visit;
}

static void begin(const scal_container *container) {
    assert_ok(scal_visitor_create(container, world.heap, &visitor));
    assert_int_equal(assert_step(SCAL_VISIT_BEGIN, SCAL_ROLE_END, 0).parent, 0);
}

static scal_status next_status(void) {
    scal_visit visit;
    return scal_visitor_next(visitor, &visit);
}

TEST(each_value_comes_with_its_role) {
    const scal_value key = scal_nested(make(HEAP, SCAL_SET, LIST(INT(7))));
    const scal_value text = scal_nested(make(HEAP, SCAL_STRING, TEXT("text")));
    begin(make(HEAP, SCAL_UNORDERED_MAP, FIELDS(TEXT("a"), EMPTY, key, text)));
    assert_shows(assert_step(SCAL_VISIT_LEAF, SCAL_ROLE_KEY, 0).value, "a");
    (void)assert_step(SCAL_VISIT_BEGIN, SCAL_ROLE_VALUE, 0);
    assert_int_equal(assert_step(SCAL_VISIT_END, SCAL_ROLE_VALUE, 0).parent, SCAL_UNORDERED_MAP);
    (void)assert_step(SCAL_VISIT_BEGIN, SCAL_ROLE_KEY, 1);
    assert_int_equal(assert_step(SCAL_VISIT_LEAF, SCAL_ROLE_ELEMENT, 0).parent, SCAL_SET);
    (void)assert_step(SCAL_VISIT_END, SCAL_ROLE_KEY, 1);
    assert_string_equal(assert_step(SCAL_VISIT_LEAF, SCAL_ROLE_VALUE, 1).value.as.string.bytes,
                        "text");
    (void)assert_step(SCAL_VISIT_END, SCAL_ROLE_END, 0);
    assert_refused(next_status(), SCAL_BAD_ARGUMENT, "over");
    scal_visitor_destroy(visitor);
    scal_visitor_destroy(NULL);
}

TEST(a_container_may_change_between_steps) {
    scal_container *rows =
        make_from(HEAP, LIST(FIELDS(TEXT("a"), INT(1), TEXT("b"), INT(2)), INT(3)));
    begin(rows);
    const scal_container row =
        assert_step(SCAL_VISIT_BEGIN, SCAL_ROLE_ELEMENT, 0).value.as.container;
    (void)assert_step(SCAL_VISIT_LEAF, SCAL_ROLE_KEY, 0);
    assert_ok(scal_put(&row, TEXT("a"), scal_nil()));
    assert_int_equal(assert_step(SCAL_VISIT_LEAF, SCAL_ROLE_VALUE, 0).value.type, SCAL_VALUE_NIL);
    assert_ok(scal_set(rows, INT(1), INT(0)));
    assert_shows(assert_step(SCAL_VISIT_LEAF, SCAL_ROLE_KEY, 1).value, "b");
    assert_shows(assert_step(SCAL_VISIT_LEAF, SCAL_ROLE_VALUE, 1).value, "2");
    assert_ok(scal_insert(rows, 0, INT(9)));
    assert_refused(next_status(), SCAL_MODIFIED, "this vector changed");
    scal_visitor_destroy(visitor);

    begin(rows);
    assert_ok(scal_close(rows));
    assert_refused(next_status(), SCAL_RELEASED, "closed");
    scal_visitor_destroy(visitor);
    assert_refused(scal_visitor_create(rows, world.heap, &visitor), SCAL_RELEASED, "closed");
}

TEST(deep_levels_come_from_the_scratch) {
    scal_container *nest = make_from(HEAP, LIST(INT(1)));
    for (int level = 0; level < 12; level++) {
        nest = make_from(HEAP, LIST(GIVE(nest)));
    }
    scal_resource *scratch = new_tracker(world.heap);
    scal_status status = SCAL_NO_MEMORY;
    size_t served = 0;
    for (; status == SCAL_NO_MEMORY; served++) {
        visitor = NULL;
        assert_ok(scal_tracker_fail_after(scratch, served, SIZE_MAX));
        status = scal_visitor_create(nest, scratch, &visitor);
        while (status == SCAL_OK) {
            status = next_status();
        }
        scal_visitor_destroy(visitor);
        assert_int_equal(stats_of(scratch).used, 0);
    }
    assert_refused(status, SCAL_BAD_ARGUMENT, "over");
    assert_true(served > 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(each_value_comes_with_its_role),
        CASE(a_container_may_change_between_steps),
        CASE(deep_levels_come_from_the_scratch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
