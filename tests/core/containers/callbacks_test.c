/* Callbacks that fail, answer inconsistently, change their container or end its arena. */
#include "support/support.h"

enum { KINDS = 6, OPERATIONS = 9 };

static const scal_kind kinds[KINDS] = {
    SCAL_MAP,           SCAL_MULTISET,           SCAL_PRIORITY_QUEUE,
    SCAL_UNORDERED_MAP, SCAL_UNORDERED_MULTISET, SCAL_VECTOR};

static struct {
    scal_status (*act)(const scal_value *shown); /* runs in one call */
    size_t calls_before;
    bool has_acted;
    uint64_t seed; /* answers are random unless it is 0 */
    scal_container *subject;
    scal_container *parent;
    scal_resource *arena;
} plot;

static scal_status play(const scal_value *shown) {
    if (plot.act == NULL || plot.has_acted || plot.calls_before-- != 0) {
        return SCAL_OK;
    }
    plot.has_acted = true;
    return plot.act(shown);
}

static scal_status less(void *state, const scal_value *left, const scal_value *right,
                        bool *result) {
    assert_ok(less_by_number(state, left, right, result));
    *result = plot.seed != 0 ? random_below(&plot.seed, 2) != 0 : *result;
    return play(left);
}

static scal_status equal(void *state, const scal_value *left, const scal_value *right,
                         bool *result) {
    assert_ok(equal_by_number(state, left, right, result));
    *result = plot.seed != 0 ? random_below(&plot.seed, 2) != 0 : *result;
    return play(left);
}

static scal_status hash(void *state, const scal_value *key, uint64_t *result) {
    assert_ptr_equal(state, &plot);
    *result = plot.seed != 0 ? random_below(&plot.seed, 3) : 0;
    return play(key);
}

static scal_value row(int number) { return specimen_element(specimen_after(NULL, NESTS), number); }

static bool is_map(scal_kind kind) { return kind == SCAL_MAP || kind == SCAL_UNORDERED_MAP; }

/* The subject is an element of a parent in an arena. */
static void set_the_scene(scal_kind kind) {
    scal_options options = {.state = scal_pointer(&plot)};
    if (kind == SCAL_UNORDERED_MAP || kind == SCAL_UNORDERED_MULTISET) {
        options.hash = hash;
        options.equal = equal;
    } else if (kind != SCAL_VECTOR) {
        options.less = less;
    }
    plot.act = NULL;
    plot.seed = 0;
    plot.calls_before = 0;
    plot.has_acted = false;
    plot.arena = new_arena(new_pool(world.heap));
    scal_value init = is_map(kind) ? FIELDS(row(4), INT(0), row(2), INT(0), row(6), INT(0))
                                   : LIST(row(4), row(2), row(6), row(4));
    plot.parent = make_from(IN(plot.arena), LIST(GIVE(make_with(HEAP, kind, init, &options))));
    plot.subject = hold(plot.parent, INT(1));
}

/* An operation that calls back; SCAL_BAD_ARGUMENT if the kind has no such one. */
static scal_status operate(const scal_container *subject, scal_kind kind, int number) {
    scal_value table = is_map(kind) ? FIELDS(row(2), INT(1), row(5), INT(1), row(1), INT(1))
                                    : LIST(row(2), row(5), row(1));
    scal_iterator iterator;
    scal_value value;
    if (kind == SCAL_VECTOR) {
        return scal_sort(subject,
                         &(scal_sort_options){.less = less, .descending = number % 2 != 0});
    }
    switch (number) {
    case 0: return scal_set(subject, row(3), scal_boolean(true));
    case 1: return scal_push(subject, row(1));
    case 2:
        return kind == SCAL_PRIORITY_QUEUE ? scal_pop(subject) : scal_erase(subject, row(4), NULL);
    case 3: return scal_get(subject, row(4), &value);
    case 4: return scal_extend(subject, table);
    case 5: return scal_assign(subject, table);
    case 6: return scal_range(subject, row(2), row(5), &iterator);
    case 7: return scal_union(subject, table, NULL, new_handle());
    default: return scal_increment(subject, row(4), INT(1), NULL);
    }
}

/* Plays `act` at each call of each operation in turn. */
static void at_every_call(scal_status (*act)(const scal_value *), scal_status expected,
                          bool keeps_subject) {
    for (int scene = 0; scene < KINDS * OPERATIONS; scene++) {
        scal_kind kind = kinds[scene / OPERATIONS];
        for (size_t calls = 0; calls == 0 || plot.has_acted; calls++) {
            world_end(NULL);
            world_begin(NULL);
            set_the_scene(kind);
            scal_container borrowed = *plot.subject;
            char before[1024] = "";
            (void)strncpy(before, show(scal_nested(&borrowed)), sizeof before - 1);
            plot.act = act;
            plot.calls_before = calls;
            scal_status status = operate(&borrowed, kind, scene % OPERATIONS);
            if (plot.has_acted) {
                assert_int_equal(status, expected);
            }
            if (status != SCAL_OK && keeps_subject) {
                assert_holds(plot.subject, before);
            }
        }
    }
}

static scal_status give_up(const scal_value *shown) {
    (void)shown;
    return scal_fail(SCAL_CALLBACK_FAILED, "no answer");
}

TEST(a_failing_callback_changes_nothing) { at_every_call(give_up, SCAL_CALLBACK_FAILED, true); }

static scal_status meddle(const scal_value *shown) {
    size_t count = 0;
    assert_refused(scal_clear(plot.subject), SCAL_MODIFIED, "its own callback");
    assert_refused(scal_push(plot.subject, INT(1)), SCAL_MODIFIED, "its own callback");
    assert_refused(scal_move(plot.subject, NULL, new_handle()), SCAL_MODIFIED, "its own callback");
    assert_refused(scal_resource_close(plot.arena), SCAL_MODIFIED, "during a callback");
    assert_refused(scal_resource_reset(scal_resource_upstream(plot.arena)), SCAL_MODIFIED,
                   "callback");
    assert_ok(scal_count(plot.subject, *shown, &count));
    assert_ok(scal_copy(plot.subject, NULL, new_handle()));
    assert_ok(scal_close(plot.parent));
    assert_refused(scal_close(plot.subject), SCAL_MODIFIED, "its own callback");
    return SCAL_OK;
}

TEST(a_callback_can_read_but_not_change_or_end_its_container) {
    at_every_call(meddle, SCAL_OK, true);
}

static scal_status let_go(const scal_value *shown) {
    (void)shown;
    scal_release(plot.parent);
    scal_release(plot.subject);
    return SCAL_OK;
}

TEST(a_callback_may_drop_the_last_handle) { at_every_call(let_go, SCAL_RELEASED, false); }

TEST(inconsistent_answers_lose_no_memory) {
    for (size_t index = 0; index < KINDS; index++) {
        scal_kind kind = kinds[index];
        set_the_scene(kind);
        plot.seed = 1;
        for (int step = 0; step < 1500; step++) {
            scal_status status = kind == SCAL_PRIORITY_QUEUE || kind == SCAL_VECTOR
                                     ? scal_push(plot.subject, INT(step))
                                     : scal_set(plot.subject, INT(step), scal_boolean(true));
            assert_ok(status);
            if (step % 100 == 0) {
                status = operate(plot.subject, kind, step / 100 % 5);
                assert_true(status == SCAL_OK || status == SCAL_BAD_ARGUMENT);
            }
        }
        assert_int_equal(size_of(make_from(HEAP, scal_nested(plot.subject))),
                         size_of(plot.subject));
        assert_non_null(show(scal_nested(plot.subject)));
    }
}

static scal_status bury_the_parent(const scal_value *shown) {
    assert_refused(scal_set_at(&shown->as.container, 1, GIVE(plot.parent)), SCAL_TOO_DEEP, "nest");
    return SCAL_OK;
}

TEST(an_element_on_its_way_in_cannot_take_its_own_ancestor) {
    set_the_scene(SCAL_PRIORITY_QUEUE);
    plot.act = bury_the_parent;
    assert_ok(scal_push(plot.subject, row(1)));
    assert_true(plot.has_acted);
}

static scal_status sink_the_parent(const scal_value *shown) {
    (void)shown;
    scal_container *top = plot.parent;
    for (scal_container *above = new_handle();
         scal_from(IN(plot.arena), LIST(GIVE(top)), above) == SCAL_OK; above = new_handle()) {
        top = above;
    }
    return SCAL_OK;
}

TEST(a_callback_cannot_sink_an_assignment_past_the_depth_limit) {
    set_the_scene(SCAL_MAP);
    plot.act = sink_the_parent;
    assert_refused(scal_assign(plot.subject, FIELDS(row(1), LIST(LIST(row(1))), row(2), INT(0))),
                   SCAL_TOO_DEEP, "nest");
}

static scal_status empty_the_source(const scal_value *shown) {
    assert_ok(scal_clear(plot.parent));
    return give_up(shown);
}

TEST(a_callback_may_empty_what_is_being_given) {
    set_the_scene(SCAL_MULTISET);
    plot.parent = make_from(IN(plot.arena), LIST(LIST(INT(1), parcel(1))));
    plot.act = empty_the_source;
    assert_refused(scal_extend(plot.subject, GIVE(plot.parent)), SCAL_CALLBACK_FAILED, "no answer");
    assert_int_equal(parcels.live, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_failing_callback_changes_nothing),
        CASE(a_callback_can_read_but_not_change_or_end_its_container),
        CASE(a_callback_may_drop_the_last_handle),
        CASE(inconsistent_answers_lose_no_memory),
        CASE(an_element_on_its_way_in_cannot_take_its_own_ancestor),
        CASE(a_callback_cannot_sink_an_assignment_past_the_depth_limit),
        CASE(a_callback_may_empty_what_is_being_given),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
