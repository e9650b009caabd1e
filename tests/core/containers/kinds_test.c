/* What every kind can do, on every type of resource. */
#include "support/support.h"

static void on_each_resource(void (*check)(const struct specimen *, scal_resource *)) {
    EACH_SPECIMEN(specimen, ANY) {
        check(specimen, world.heap);
        check(specimen, new_arena(world.heap));
        check(specimen, new_pool(world.heap));
        check(specimen, new_tracker(world.heap));
    }
}

static void check_adding(const struct specimen *specimen, scal_resource *resource) {
    scal_container *whole = specimen_make(specimen, IN(resource), 0, 100);
    scal_container *grown = make_with(IN(resource), specimen->kind, scal_nil(), &specimen->options);
    assert_int_equal(kind_of(whole), specimen->kind);
    assert_int_equal(size_of(grown), 0);
    if ((specimen->traits & FIXED) != 0) {
        assert_refused(specimen_add(specimen, whole, 0), SCAL_BAD_ARGUMENT, "has no push");
        return;
    }
    for (size_t number = 0; number < 100; number++) {
        assert_false(are_equal(whole, grown));
        assert_ok(specimen_add(specimen, grown, number));
    }
    assert_true(are_equal(whole, grown));
    assert_ok(scal_clear(grown));
    assert_ok(scal_extend(grown, specimen_table(specimen, 0, 40)));
    assert_ok(scal_extend(grown, specimen_table(specimen, 40, 60)));
    assert_true(are_equal(whole, grown));
}

TEST(adding_one_by_one_equals_creating_at_once) { on_each_resource(check_adding); }

static void check_nesting(const struct specimen *specimen, scal_resource *resource) {
    scal_container *original = specimen_make(specimen, HEAP, 0, 10);
    scal_container *parent = make_from(IN(resource), LIST(scal_nested(original)));
    scal_container *element = hold(parent, INT(1));
    assert_ptr_equal(resource_of(element), resource);
    assert_true(are_equal(element, original));
    assert_ok(scal_close(parent));
    assert_true(are_equal(element, original));
}

TEST(an_element_is_a_copy_in_its_parents_resource) { on_each_resource(check_nesting); }

static void check_reset(const struct specimen *specimen, scal_resource *upstream) {
    scal_resource *arena = new_arena(upstream);
    scal_container *inside = specimen_make(specimen, IN(arena), 0, 20);
    scal_container *copy = new_handle();
    assert_ok(scal_copy(inside, NULL, copy));
    assert_ok(scal_resource_reset(arena));
    assert_refused(scal_check(inside), SCAL_RELEASED, scal_kind_name(specimen->kind));
    assert_true(are_equal(copy, specimen_make(specimen, IN(arena), 0, 20)));
}

TEST(a_copy_outlives_the_arena) { on_each_resource(check_reset); }

TEST(options_read_back_as_given) {
    EACH_SPECIMEN(specimen, ANY) {
        scal_options options;
        assert_ok(scal_options_of(specimen_make(specimen, HEAP, 0, 2), &options));
        assert_int_equal(options.packing, specimen->options.packing);
        assert_int_equal(options.descending, specimen->options.descending);
        assert_true(options.less == specimen->options.less);
        assert_true(options.hash == specimen->options.hash);
        assert_true(specimen->options.over == 0 || options.over == specimen->options.over);
    }
}

TEST(any_kind_nests_in_any_other) {
    scal_resource *tracker = new_tracker(world.heap);
    EACH_SPECIMEN(inner, ANY) {
        scal_container *element = specimen_make(inner, HEAP, 0, 3);
        EACH_SPECIMEN(outer, NESTS) {
            scal_value value = scal_nested(element);
            scal_options options = outer->options;
            if ((outer->traits & SORTED) != 0 || outer->kind == SCAL_PRIORITY_QUEUE) {
                options.less = less_by_number;
            }
            scal_value init = (outer->traits & MAP) != 0 ? FIELDS(value, value)
                              : outer->kind == SCAL_PAIR ? LIST(value, value)
                                                         : LIST(value);
            scal_container *parent = make_with(IN(tracker), outer->kind, init, &options);
            scal_iterator iterator;
            scal_entry entry;
            assert_ok(scal_iterate(parent, &iterator));
            assert_ok(scal_next(parent, &iterator, &entry));
            value = (outer->traits & SET) != 0 ? entry.key : entry.value;
            assert_ptr_equal(resource_of(&value.as.container), tracker);
            assert_true(are_equal(&value.as.container, element));
        }
    }
}

TEST(a_wrong_kind_or_option_is_named) {
    static const struct {
        scal_kind kind;
        scal_options options;
        const char *fragment;
    } rows[] = {
        {0, {0}, "0 is not a kind"},
        {99, {0}, "99 is not a kind"},
        {SCAL_VECTOR, {.descending = true}, "a vector has no option 'compare'"},
        {SCAL_UNORDERED_SET, {.less = less_by_number}, "option 'compare'"},
        {SCAL_MAP, {.hash = hash_by_number}, "a map has no option 'hash'"},
        {SCAL_MAP, {.equal = equal_by_number}, "a map has no option 'equal'"},
        {SCAL_UNORDERED_MAP, {.equal = equal_by_number}, "needs a 'hash'"},
        {SCAL_DEQUE, {.packing = SCAL_I8}, "a deque has no option 'type'"},
        {SCAL_VECTOR, {.packing = 42}, "42 is no packing"},
        {SCAL_LIST, {.over = SCAL_DEQUE}, "a list has no option 'over'"},
        {SCAL_QUEUE, {.over = SCAL_VECTOR}, "a queue cannot be over a vector"},
        {SCAL_SET, {.less = less_by_number, .state.type = SCAL_VALUE_INTEGER}, "state"},
    };
    for (size_t row = 0; row < LENGTH(rows); row++) {
        assert_refused(scal_create(HEAP, rows[row].kind, EMPTY, &rows[row].options, new_handle()),
                       SCAL_BAD_ARGUMENT, rows[row].fragment);
    }
}

TEST(a_wrong_init_is_named) {
    const struct {
        scal_kind kind;
        scal_value init;
        const char *fragment;
    } rows[] = {
        {SCAL_VECTOR, INT(1), "must be a table or a container, got a number"},
        {SCAL_VECTOR, FIELDS(TEXT("a"), INT(1)), "takes a list of values"},
        {SCAL_VECTOR, LIST(TEXT(LONG_TEXT), scal_nil()), "nil cannot be stored"},
        {SCAL_VECTOR, LIST(scal_value_of(77)), "an unknown value"},
        {SCAL_PAIR, LIST(INT(1)), "a pair takes 2 values, not 1"},
        {SCAL_MAP, FIELDS(scal_nil(), INT(1)), "a key cannot be nil"},
        {SCAL_MAP, FIELDS(TEXT(LONG_TEXT), scal_nil()), "nil cannot be stored"},
        {SCAL_SET, LIST(LIST(INT(1))), "a table has no default order"},
        {SCAL_MULTIMAP, LIST(INT(1)), "a list of {key, value}"},
        {SCAL_MULTIMAP, LIST(LIST(INT(1))), "a list of {key, value}"},
        {SCAL_MULTIMAP, LIST(FIELDS(INT(5), INT(1))), "a list of {key, value}"},
        {SCAL_BITVECTOR, LIST(INT(1)), "holds booleans"},
        {SCAL_PRIORITY_QUEUE, LIST(scal_pointer(NULL)), "a pointer has no default order"},
    };
    for (size_t row = 0; row < LENGTH(rows); row++) {
        assert_refused(scal_create(HEAP, rows[row].kind, rows[row].init, NULL, new_handle()),
                       SCAL_BAD_ARGUMENT, rows[row].fragment);
    }
    assert_refused(scal_from(NULL, EMPTY, new_handle()), SCAL_BAD_ARGUMENT, "allocator is null");
}

TEST(one_kind_starts_from_another) {
    scal_container *set = make(HEAP, SCAL_SET, LIST(INT(3), INT(1), INT(3)));
    scal_container *list = make(HEAP, SCAL_LIST, scal_nested(set));
    assert_holds(list, "[1 3]");
    scal_container *map = make(HEAP, SCAL_MAP, scal_nested(list));
    assert_holds(map, "{1=1 2=3}");
    assert_holds(make(HEAP, SCAL_UNORDERED_MULTIMAP, scal_nested(map)), "{1=1 2=3}");
    scal_container *pair = make(HEAP, SCAL_PAIR, GIVE(list));
    assert_holds(list, "[]");
    assert_holds(make(HEAP, SCAL_MULTIMAP, LIST(scal_nested(pair), LIST(INT(1), INT(0)))),
                 "{1=3 1=0}");
    assert_holds(make(HEAP, SCAL_MAP, GIVE(map)), "{1=1 2=3}");
    assert_holds(map, "{}");
}

TEST(kinds_packings_and_statuses_have_names) {
    assert_string_equal(scal_kind_name(SCAL_UNORDERED_MULTISET), "unordered_multiset");
    assert_null(scal_kind_name(0));
    assert_string_equal(scal_packing_name(SCAL_U16), "u16");
    assert_null(scal_packing_name(SCAL_UNPACKED));
    assert_null(scal_packing_name(42));
    assert_string_equal(scal_status_name(SCAL_READ_ONLY), "read-only");
    assert_string_equal(scal_status_name(42), "unknown status");
    assert_int_equal(strspn(scal_version(), "0123456789."), strlen(scal_version()));
    (void)scal_fail(SCAL_CORRUPT, "cause %d", 1);
    assert_refused(scal_fail(SCAL_CORRUPT, "in: %s", scal_error_message()), SCAL_CORRUPT,
                   "in: cause 1");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(adding_one_by_one_equals_creating_at_once),
        CASE(an_element_is_a_copy_in_its_parents_resource),
        CASE(a_copy_outlives_the_arena),
        CASE(options_read_back_as_given),
        CASE(any_kind_nests_in_any_other),
        CASE(a_wrong_kind_or_option_is_named),
        CASE(a_wrong_init_is_named),
        CASE(one_kind_starts_from_another),
        CASE(kinds_packings_and_statuses_have_names),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
