/* The limit on nesting, and the stack that operations need at that limit. */
#include "support/support.h"

#include <pthread.h>
#include <sys/mman.h>

enum { STACK_SIZE = 64 << 20, PAGE = 4096 };

/* Tables that nest `levels` deep. */
static scal_value nest(size_t levels, bool as_fields) {
    static scal_value entries[SCAL_MAX_DEPTH + 1][2];
    scal_value table = INT(1);
    for (size_t level = 0; level < levels; level++) {
        entries[level][0] = TEXT("k");
        entries[level][1] = table;
        table = as_fields ? scal_fields(entries[level], 1) : scal_list(&entries[level][1], 1);
    }
    return table;
}

static scal_container descend(const scal_container *container, size_t levels) {
    scal_container reached = *container;
    while (levels-- != 0) {
        reached = value_of(&reached, INT(1)).as.container;
    }
    return reached;
}

TEST(a_table_past_the_limit_is_refused) {
    for (int as_fields = 0; as_fields < 2; as_fields++) {
        scal_container *deepest = make_from(HEAP, nest(SCAL_MAX_DEPTH, as_fields));
        assert_refused(scal_from(HEAP, nest(SCAL_MAX_DEPTH + 1, as_fields), new_handle()),
                       SCAL_TOO_DEEP, "at most 1000 levels");
        assert_refused(scal_from(HEAP, LIST(scal_nested(deepest)), new_handle()), SCAL_TOO_DEEP,
                       "");
        assert_refused(scal_from(HEAP, LIST(GIVE(deepest)), new_handle()), SCAL_TOO_DEEP, "");
    }
    scal_value cycle[2];
    cycle[0] = cycle[1] = scal_list(cycle, 2);
    assert_refused(scal_from(HEAP, cycle[0], new_handle()), SCAL_TOO_DEEP, "");
}

TEST(growth_from_below_stops_at_the_limit) {
    scal_container reached = *make(HEAP, SCAL_LIST, EMPTY);
    size_t levels = 1;
    for (; scal_push(&reached, EMPTY) == SCAL_OK; levels++) {
        reached = descend(&reached, 1);
    }
    assert_int_equal(levels, SCAL_MAX_DEPTH);
    assert_ok(scal_push(&reached, INT(1)));
}

TEST(no_way_of_joining_two_halves_passes_the_limit) {
    scal_container *upper = make_from(HEAP, nest(600, false));
    scal_container bottom = descend(upper, 599);
    scal_container *lower = make_from(HEAP, nest(402, false));
    scal_container *stranger = make_from(IN(new_pool(world.heap)), nest(402, false));
    scal_container *list = make(HEAP, SCAL_LIST, LIST(nest(400, false)));
    assert_ok(scal_push(&bottom, scal_nested(make(HEAP, SCAL_LIST, EMPTY))));
    scal_cursor *cursor = new_cursor(hold(&bottom, INT(2)), 0);
    const scal_status statuses[] = {
        scal_push(&bottom, GIVE(lower)),
        scal_extend(&bottom, GIVE(lower)),
        scal_assign(&bottom, GIVE(lower)),
        scal_assign(&bottom, scal_nested(lower)),
        scal_swap(&bottom, lower),
        scal_swap(lower, &bottom),
        scal_swap(&bottom, stranger),
        scal_splice(cursor, list),
        scal_splice_one(cursor, new_cursor(list, 0)),
    };
    for (size_t index = 0; index < LENGTH(statuses); index++) {
        assert_int_equal(statuses[index], SCAL_TOO_DEEP);
    }
    assert_ok(scal_swap(&bottom, hold(lower, INT(1))));
    assert_refused(scal_from(HEAP, LIST(GIVE(upper)), new_handle()), SCAL_TOO_DEEP, "");
}

TEST(what_has_become_shallow_fits_again) {
    scal_container *map =
        make_from(HEAP, FIELDS(LIST(INT(1)), LIST(nest(SCAL_MAX_DEPTH - 2, false))));
    assert_ok(scal_clear(hold(map, LIST(INT(1)))));
    assert_holds(make_from(HEAP, LIST(LIST(GIVE(map)))), "[[{[1]=[]}]]");
}

static scal_resource *nest_resources(scal_resource *(*create)(scal_resource *),
                                     scal_resource **top) {
    scal_resource *resource = *top = create(world.heap);
    for (size_t level = 1; level < SCAL_MAX_DEPTH; level++) {
        resource = create(resource);
    }
    return resource;
}

/* The time of a refusal must not double with each level. */
static void use_deep_resources(void) {
    scal_resource *(*const creators[])(scal_resource *) = {new_arena, new_pool, new_tracker};
    for (size_t index = 0; index < LENGTH(creators); index++) {
        scal_resource *top = NULL;
        scal_resource *deepest = nest_resources(creators[index], &top);
        scal_resource *refused = NULL;
        assert_refused(scal_arena_create(deepest, NULL, &refused), SCAL_TOO_DEEP, "resources nest");
        for (int round = 0; round < 2; round++) {
            world_fail_after(0, SCAL_UNLIMITED);
            assert_true(scal_allocate(deepest, 100, 8) == NULL || round == 1);
            assert_null(scal_allocate(deepest, 1 << 20, 8));
            world_fail_after(0, 0);
            assert_non_null(scal_allocate(deepest, 100, 8));
        }
        assert_ok(scal_resource_trim(top));
        assert_ok(scal_resource_report(top, capture()));
        assert_ok(scal_resource_close(top));
        world_end(NULL);
        world_begin(NULL);
    }
}

TEST(policies_name_one_another_up_to_the_limit) {
    scal_policy policy = {.copy_target = HEAP};
    for (size_t level = 0; level < SCAL_MAX_DEPTH; level++) {
        policy.copy_target = new_allocator(&world.heap, 1, &policy);
    }
    scal_allocator *refused = NULL;
    assert_refused(scal_allocator_create(&world.heap, 1, &policy, &refused), SCAL_TOO_DEEP, "deep");
}

/* One kind at every level; sets and maps nest through their keys. */
static scal_container *nest_kind(scal_kind kind, scal_allocator *allocator) {
    scal_container *container = make(allocator, kind, EMPTY);
    if (kind == SCAL_UNORDERED_MAP) {
        return make_from(allocator, nest(SCAL_MAX_DEPTH, true));
    }
    for (size_t level = 1; level < SCAL_MAX_DEPTH; level++) {
        scal_container inner = *container;
        assert_ok(scal_create(allocator, kind, LIST(GIVE(&inner)), NULL, container));
        scal_release(&inner);
    }
    return container;
}

static void use_deep_containers(void) {
    const scal_kind kinds[] = {SCAL_TUPLE, SCAL_LIST, SCAL_UNORDERED_MAP, SCAL_UNORDERED_SET};
    for (size_t index = 0; index < LENGTH(kinds); index++) {
        scal_container *deep = nest_kind(kinds[index], HEAP);
        scal_container *copy = make_from(UNSCOPED(0, new_pool(world.heap)), scal_nested(deep));
        assert_true(are_equal(deep, copy));
        assert_ok(scal_swap(deep, copy));
        assert_ok(scal_describe(deep, capture()));
        assert_shows(value_of(make_from(HEAP, FIELDS(INT(1), INT(1))), scal_nested(deep)), "nil");
        if (kinds[index] == SCAL_TUPLE) {
            scal_container *set = make(HEAP, SCAL_SET, LIST(value_of(deep, INT(1))));
            assert_shows(value_of(set, value_of(copy, INT(1))), "true");
        }
        assert_ok(scal_resource_close(resource_of(copy)));
        assert_ok(scal_close(deep));
    }
}

static void *run_deep(void *finished) {
    use_deep_containers();
    use_deep_resources();
    *(bool *)finished = true;
    return NULL;
}

/* The untouched part of a fresh mapping is still zero. */
TEST(the_deepest_nests_fit_in_an_ordinary_stack) {
    char *stack =
        mmap(NULL, STACK_SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    pthread_attr_t attributes;
    pthread_t thread;
    bool finished = false;
    assert_int_equal(pthread_attr_init(&attributes), 0);
    assert_int_equal(pthread_attr_setstack(&attributes, stack, STACK_SIZE), 0);
    assert_int_equal(pthread_create(&thread, &attributes, run_deep, &finished), 0);
    assert_int_equal(pthread_join(thread, NULL), 0);
    assert_true(finished);
    static const char zeros[PAGE];
    size_t untouched = 0;
    while (memcmp(stack + untouched, zeros, PAGE) == 0) {
        untouched += PAGE;
    }
    print_message("# the stack reached %zu KiB\n", (STACK_SIZE - untouched) >> 10);
    assert_in_range(STACK_SIZE - untouched, PAGE, STACK_BUDGET);
    pthread_attr_destroy(&attributes);
    munmap(stack, STACK_SIZE);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_table_past_the_limit_is_refused),
        CASE(growth_from_below_stops_at_the_limit),
        CASE(no_way_of_joining_two_halves_passes_the_limit),
        CASE(what_has_become_shallow_fits_again),
        CASE(policies_name_one_another_up_to_the_limit),
        CASE(the_deepest_nests_fit_in_an_ordinary_stack),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
