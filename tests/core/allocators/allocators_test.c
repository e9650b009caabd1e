/* Chains, hooks and targets, and the moves-with-value model. */
#include "support/support.h"

TEST(a_chain_serves_one_level_each_and_the_last_all_deeper) {
    scal_resource *chain[6];
    scal_value tables[9] = {TEXT(LONG_TEXT)};
    for (size_t level = 0; level < LENGTH(chain); level++) {
        chain[level] = new_tracker(world.heap);
    }
    for (size_t level = 1; level < LENGTH(tables); level++) {
        tables[level] = scal_list(&tables[level - 1], 1);
    }
    scal_container *container = make_from(new_allocator(chain, LENGTH(chain), NULL), tables[8]);
    for (size_t level = 0; level < 7; level++, container = hold(container, INT(1))) {
        assert_ptr_equal(resource_of(container), chain[level < 5 ? level : 5]);
    }
}

TEST(strings_keys_and_callback_state_use_the_inner_allocator) {
    scal_resource *outer = new_tracker(world.heap);
    scal_resource *inner = new_tracker(world.heap);
    scal_allocator *allocator = SCOPED(0, outer, inner);
    scal_container *map = make(allocator, SCAL_MAP, FIELDS(TEXT("short"), TEXT("short")));
    uint64_t in_outer = stats_of(outer).allocations;
    assert_ok(scal_put(map, TEXT(LONG_TEXT), TEXT(LONG_TEXT)));
    assert_int_equal(stats_of(outer).allocations, in_outer);
    assert_int_equal(stats_of(inner).allocations, 2);

    scal_options options = {.less = less_by_number, .state = parcel(7)};
    scal_container *set = make_with(allocator, SCAL_SET, EMPTY, &options);
    assert_ok(scal_options_of(set, &options));
    assert_ptr_equal(((struct parcel *)options.state.as.object.address)->allocator, IN(inner));
    assert_ok(scal_options_of(make_from(HEAP, scal_nested(set)), &options));
    assert_ptr_equal(((struct parcel *)options.state.as.object.address)->allocator, HEAP);
    assert_shows(options.state, "<7>");
}

TEST(allocators_are_equal_when_their_chains_are) {
    scal_resource *pool = new_pool(world.heap);
    scal_allocator *chain = SCOPED(SCAL_ON_SWAP, pool, world.heap);
    assert_true(scal_allocator_equal(chain, SCOPED(0, pool, world.heap, world.heap)));
    assert_true(scal_allocator_equal(UNSCOPED(0, pool), IN(pool)));
    assert_true(scal_allocator_equal(scal_allocator_inner(chain), HEAP));
    assert_false(scal_allocator_equal(chain, IN(pool)));
    assert_false(scal_allocator_equal(IN(pool), SCOPED(0, pool, pool, world.heap)));
    assert_ptr_equal(scal_allocator_outer(chain), pool);
    assert_int_equal(scal_allocator_policy(scal_allocator_inner(chain))->propagate, SCAL_ON_SWAP);
}

TEST(an_impossible_allocator_is_refused) {
    scal_allocator *made = NULL;
    scal_resource *chain[] = {world.heap, new_arena(world.heap), NULL};
    assert_refused(scal_allocator_create(chain, 0, NULL, &made), SCAL_BAD_ARGUMENT, "at least one");
    assert_refused(scal_allocator_create(chain, 3, NULL, &made), SCAL_BAD_ARGUMENT, "null");
    assert_refused(scal_allocator_create(chain, 1, &(scal_policy){.propagate = 32}, &made),
                   SCAL_BAD_ARGUMENT, "unknown propagation flags");
    assert_refused(scal_allocator_create(chain, 2, &(scal_policy){.moves_with_value = true}, &made),
                   SCAL_BAD_ARGUMENT, "not scoped");
    scal_allocator *before = new_allocator(chain, 2, NULL);
    assert_ok(scal_resource_close(chain[1]));
    assert_refused(scal_allocator_create(chain, 2, NULL, &made), SCAL_RELEASED, "closed");
    assert_refused(scal_create(before, SCAL_MAP, EMPTY, NULL, new_handle()), SCAL_RELEASED,
                   "closed");
}

TEST(a_container_ends_with_any_resource_of_its_chain) {
    for (size_t ending = 0; ending < 3; ending++) {
        scal_resource *chain[] = {new_tracker(world.heap), new_arena(world.heap),
                                  new_tracker(world.heap)};
        scal_allocator *allocator = new_allocator(chain, 3, NULL);
        for (int round = 0; round < 2; round++) {
            scal_container *levels[3] = {make_from(allocator, LIST(LIST(LIST(parcel(1)))))};
            levels[1] = hold(levels[0], INT(1));
            levels[2] = hold(levels[1], INT(1));
            assert_ok(scal_resource_reset(chain[ending]));
            for (size_t level = 0; level < 3; level++) {
                assert_int_equal(scal_check(levels[level]),
                                 level <= ending ? SCAL_RELEASED : SCAL_OK);
                scal_release(levels[level]);
            }
            assert_int_equal(parcels.live, 0);
        }
    }
}

TEST(propagation_needs_both_sides) {
    scal_resource *first = new_tracker(world.heap);
    scal_resource *second = new_tracker(world.heap);
    scal_container *willing =
        make_from(SCOPED(SCAL_PROPAGATE_ON_COPY_ASSIGNMENT, first), LIST(INT(1)));
    scal_container *unwilling = make_from(SCOPED(0, second, first), LIST(INT(2)));
    assert_ok(scal_swap(willing, unwilling));
    assert_ok(scal_assign(willing, scal_nested(unwilling)));
    assert_ok(scal_assign(unwilling, GIVE(willing)));
    assert_ptr_equal(resource_of(willing), first);
    assert_ptr_equal(resource_of(unwilling), second);
}

TEST(a_scoped_element_keeps_its_allocator) {
    scal_resource *pool = new_pool(world.heap);
    unsigned always = SCAL_PROPAGATE_ON_COPY_ASSIGNMENT;
    scal_container *parent =
        make_from(SCOPED(always, world.heap, pool, world.heap), LIST(LIST(INT(1))));
    scal_container *stranger = make_from(SCOPED(always, world.heap), LIST(INT(2)));
    scal_container *element = hold(parent, INT(1));
    assert_ok(scal_swap(stranger, element));
    assert_ok(scal_assign(element, GIVE(stranger)));
    assert_ptr_equal(resource_of(element), pool);
    assert_holds(parent, "[[1]]");
}

TEST(propagating_an_allocator_leaves_nothing_in_the_old_one) {
    scal_resource *arena = new_arena(world.heap);
    scal_options options = {.hash = hash_by_number, .state = parcel(1)};
    scal_container *map =
        make_with(SCOPED(SCAL_ON_COPY_ASSIGN, arena), SCAL_UNORDERED_MAP, EMPTY, &options);
    assert_ok(
        scal_assign(map, scal_nested(make_from(SCOPED(SCAL_ON_COPY_ASSIGN, world.heap), EMPTY))));
    assert_ok(scal_resource_close(arena));
    assert_ok(scal_put(map, INT(1), INT(2)));
    assert_holds(map, "{1=2}");
}

TEST(targets_name_the_allocator_of_a_new_container) {
    scal_resource *for_copies = new_pool(world.heap);
    scal_resource *for_moves = new_pool(world.heap);
    scal_policy policies[] = {{.copy_target = IN(for_copies)}, {.move_target = IN(for_moves)}};
    for (size_t index = 0; index < LENGTH(policies); index++) {
        scal_container *source =
            make_from(new_allocator(&world.heap, 1, &policies[index]), LIST(INT(1)));
        scal_container *copy = new_handle();
        scal_container *heir = new_handle();
        assert_ok(scal_copy(source, NULL, copy));
        assert_ok(scal_move(source, NULL, heir));
        assert_ptr_equal(resource_of(copy), index == 0 ? for_copies : world.heap);
        assert_ptr_equal(resource_of(heir), index == 1 ? for_moves : world.heap);
    }
    scal_container *source = make_from(new_allocator(&world.heap, 1, &policies[0]), EMPTY);
    assert_ok(scal_resource_close(for_copies));
    assert_refused(scal_copy(source, NULL, new_handle()), SCAL_RELEASED, "closed");
    assert_refused(scal_keys(source, NULL, new_handle()), SCAL_RELEASED, "closed");
    assert_refused(scal_from(UNSCOPED(0, world.heap), LIST(scal_nested(source)), new_handle()),
                   SCAL_RELEASED, "closed");
}

struct verdict {
    bool propagates;
    scal_allocator *to;
    scal_allocator *from;
};

static scal_allocator *select_as_told(void *context, scal_allocator *source) {
    return ((struct verdict *)context)->propagates ? source : NULL;
}

static bool propagate_as_told(void *context, scal_allocator *to, scal_allocator *from) {
    struct verdict *verdict = context;
    verdict->to = to;
    verdict->from = from;
    return verdict->propagates;
}

/* Returns the container whose allocator the occasion decides. */
static scal_container *bring_about(unsigned occasion, scal_container *to, scal_container *from) {
    if (occasion <= SCAL_ON_MOVE_CONSTRUCT) {
        to = new_handle();
        assert_ok((occasion == SCAL_ON_COPY_CONSTRUCT ? scal_copy : scal_move)(from, NULL, to));
    } else if (occasion == SCAL_ON_SWAP) {
        assert_ok(scal_swap(to, from));
    } else {
        assert_ok(
            scal_assign(to, occasion == SCAL_ON_MOVE_ASSIGN ? GIVE(from) : scal_nested(from)));
    }
    return to;
}

TEST(each_hook_overrules_its_flag) {
    static struct verdict verdict;
    const scal_policy policies[] = {
        {.copy_construct = select_as_told}, {.move_construct = select_as_told},
        {.copy_assign = propagate_as_told}, {.move_assign = propagate_as_told},
        {.swap = propagate_as_told},
    };
    scal_resource *pool = new_pool(world.heap);
    for (unsigned row = 0; row < 2 * LENGTH(policies); row++) {
        unsigned occasion = 1U << row / 2;
        scal_policy policy = policies[row / 2];
        verdict.propagates = row % 2 != 0;
        policy.propagate = verdict.propagates ? 0 : occasion;
        policy.context = &verdict;
        scal_allocator *to = new_allocator(&world.heap, 1, &policy);
        scal_allocator *from = new_allocator(&pool, 1, &policy);
        scal_container *result =
            bring_about(occasion, make_from(to, LIST(INT(1))), make_from(from, LIST(LIST(INT(2)))));
        assert_holds(result, "[[2]]");
        assert_ptr_equal(resource_of(hold(result, INT(1))), verdict.propagates ? pool : world.heap);
        assert_true(occasion <= SCAL_ON_MOVE_CONSTRUCT ||
                    (verdict.to == to && verdict.from == from));
    }
}

TEST(with_moves_with_value_an_element_brings_its_allocator) {
    scal_resource *pool = new_pool(world.heap);
    scal_resource *arena = new_arena(world.heap);
    scal_container *parent = make_from(UNSCOPED(0, pool), LIST(LIST(INT(1))));
    scal_container *row = make_from(SCOPED(SCAL_PROPAGATE_PMR, arena), LIST(INT(2)));
    assert_ok(scal_push(parent, scal_nested(row)));
    assert_ok(scal_push(parent, GIVE(row)));
    size_t used = stats_of(pool).used;
    assert_ok(scal_push(parent, TEXT(LONG_TEXT)));
    assert_true(stats_of(pool).used > used + strlen(LONG_TEXT));
    assert_ptr_equal(resource_of(hold(parent, INT(1))), world.heap);
    assert_ptr_equal(resource_of(hold(parent, INT(2))), world.heap);
    assert_ptr_equal(resource_of(hold(parent, INT(3))), arena);

    assert_ok(scal_resource_reset(arena));
    assert_holds(parent, "[[1] [2] ? " LONG_TEXT "]");
    assert_refused(scal_check(hold(parent, INT(3))), SCAL_RELEASED,
                   "an arena, which has been reset");
    assert_ok(scal_describe(parent, capture()));
    assert_non_null(strstr(written(), "<released>"));
    assert_refused(scal_copy(parent, NULL, new_handle()), SCAL_RELEASED, "reset");
    assert_ok(scal_remove(parent, 2));
    assert_ok(scal_copy(parent, NULL, new_handle()));
}

TEST(each_tracker_counts_what_it_backs_after_a_swap_or_an_assignment) {
    scal_value contents[] = {LIST(TEXT("short")), LIST(TEXT(LONG_TEXT), TEXT(LONG_TEXT))};
    for (unsigned row = 0; row < 2 * 32; row++) {
        scal_resource *trackers[] = {new_tracker(world.heap), new_tracker(world.heap)};
        scal_container *to = make_from(SCOPED(row / 2, trackers[0]), contents[row % 2]);
        scal_container *from = make_from(SCOPED(row / 2, trackers[1]), contents[1 - row % 2]);
        size_t used[] = {stats_of(trackers[0]).used, stats_of(trackers[1]).used};
        assert_ok(scal_swap(to, from));
        assert_int_equal(stats_of(resource_of(to)).used, used[1]);
        assert_int_equal(stats_of(resource_of(from)).used, used[0]);
        scal_resource *left_behind = resource_of(to);
        assert_ok(scal_assign(to, scal_nested(from)));
        bool propagates = (row / 2 & SCAL_ON_COPY_ASSIGN) != 0;
        assert_int_equal(stats_of(left_behind).used, propagates ? 0 : used[0]);
        assert_int_equal(stats_of(resource_of(from)).used, propagates ? 2 * used[0] : used[0]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_chain_serves_one_level_each_and_the_last_all_deeper),
        CASE(strings_keys_and_callback_state_use_the_inner_allocator),
        CASE(allocators_are_equal_when_their_chains_are),
        CASE(an_impossible_allocator_is_refused),
        CASE(a_container_ends_with_any_resource_of_its_chain),
        CASE(propagation_needs_both_sides),
        CASE(a_scoped_element_keeps_its_allocator),
        CASE(propagating_an_allocator_leaves_nothing_in_the_old_one),
        CASE(targets_name_the_allocator_of_a_new_container),
        CASE(each_hook_overrules_its_flag),
        CASE(with_moves_with_value_an_element_brings_its_allocator),
        CASE(each_tracker_counts_what_it_backs_after_a_swap_or_an_assignment),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
