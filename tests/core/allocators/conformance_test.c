/* The AllocatorAwareContainer requirements, over every kind, every policy, equal and unequal
 * allocators, and chains of one to three resources or the moves-with-value model. */
#include "support/support.h"

enum { LEVELS = 3, POLICIES = 32, TRACKERS = 2 * LEVELS + 1, MOVES_WITH_VALUE = 0 };

/* An allocator, and where it must put each level. */
struct side {
    scal_allocator *allocator;
    scal_resource *levels[LEVELS];
};

/* One cell of the table. `source` starts with the contents `moved`, and `target` with `replaced`.
 */
struct cell {
    const struct specimen *specimen;
    unsigned policy;
    bool are_equal;
    size_t chain_length;

    const scal_container *moved;
    const scal_container *replaced;
    scal_resource *trackers[TRACKERS];
    struct side own;
    struct side other;
    struct side fallback;
    scal_container *source;
    scal_container *target;
    uint64_t allocations; /* in the trackers, before the operation */
    bool uses_fallback;
};

static uint64_t tracked_allocations(const struct cell *cell) {
    uint64_t allocations = 0;
    for (size_t index = 0; index < TRACKERS; index++) {
        allocations += stats_of(cell->trackers[index]).allocations;
    }
    return allocations;
}

static void assert_levels(const scal_container *container, scal_resource *const *levels) {
    scal_iterator iterator;
    scal_entry entry;
    assert_ptr_equal(resource_of(container), levels[0]);
    assert_ok(scal_iterate(container, &iterator));
    while (scal_next(container, &iterator, &entry) == SCAL_OK && entry.key.type != SCAL_VALUE_NIL) {
        if (entry.key.type == SCAL_VALUE_CONTAINER) {
            assert_levels(&entry.key.as.container, levels + 1);
        }
        if (entry.value.type == SCAL_VALUE_CONTAINER) {
            assert_levels(&entry.value.as.container, levels + 1);
        }
    }
}

/* `contents` is NULL for none. */
static void assert_state(const scal_container *container, const scal_container *contents,
                         const struct side *side) {
    assert_true(contents != NULL ? are_equal(container, contents) : size_of(container) == 0);
    assert_true(scal_allocator_equal(allocator_of(container), side->allocator));
    assert_levels(container, side->levels);
}

/* A new container may take one block for itself. */
static void assert_constant_time(const struct cell *cell, uint64_t blocks) {
    assert_in_range(tracked_allocations(cell) - cell->allocations, 0, blocks);
}

static const struct side *side_of_new(struct cell *cell, unsigned occasion) {
    cell->uses_fallback = (cell->policy & occasion) == 0;
    return cell->uses_fallback ? &cell->fallback : &cell->own;
}

static const struct side *side_after(const struct cell *cell, unsigned occasion) {
    return (cell->policy & occasion) != 0 ? &cell->own : &cell->other;
}

static void construct_empty(struct cell *cell) {
    const struct specimen *specimen = cell->specimen;
    assert_state(make_with(cell->own.allocator, specimen->kind, scal_nil(), &specimen->options),
                 NULL, &cell->own);
}

static void copy_construct(struct cell *cell) {
    scal_container *copy = new_handle();
    assert_ok(scal_copy(cell->source, NULL, copy));
    assert_state(copy, cell->moved, side_of_new(cell, SCAL_ON_COPY_CONSTRUCT));
    assert_state(cell->source, cell->moved, &cell->own);
}

static void copy_construct_extended(struct cell *cell) {
    scal_container *copy = new_handle();
    assert_ok(scal_copy(cell->source, cell->other.allocator, copy));
    assert_state(copy, cell->moved, &cell->other);
    assert_state(cell->source, cell->moved, &cell->own);
}

static void move_construct(struct cell *cell) {
    scal_container *created = new_handle();
    assert_ok(scal_move(cell->source, NULL, created));
    assert_constant_time(cell, 1);
    assert_state(created, cell->moved, side_of_new(cell, SCAL_ON_MOVE_CONSTRUCT));
    assert_state(cell->source, NULL, &cell->own);
}

static void move_construct_extended(struct cell *cell) {
    scal_container *created = new_handle();
    assert_ok(scal_move(cell->source, cell->other.allocator, created));
    if (cell->are_equal) {
        assert_constant_time(cell, 1);
    }
    assert_state(created, cell->moved, &cell->other);
    assert_state(cell->source, NULL, &cell->own);
}

static void copy_assign(struct cell *cell) {
    assert_ok(scal_assign(cell->target, scal_nested(cell->source)));
    assert_state(cell->target, cell->moved, side_after(cell, SCAL_ON_COPY_ASSIGN));
    assert_state(cell->source, cell->moved, &cell->own);
}

static void move_assign(struct cell *cell) {
    assert_ok(scal_assign(cell->target, GIVE(cell->source)));
    if (cell->are_equal || (cell->policy & SCAL_ON_MOVE_ASSIGN) != 0) {
        assert_constant_time(cell, 0);
    }
    assert_state(cell->target, cell->moved, side_after(cell, SCAL_ON_MOVE_ASSIGN));
    assert_state(cell->source, NULL, &cell->own);
}

static void swap(struct cell *cell) {
    bool propagates = (cell->policy & SCAL_ON_SWAP) != 0;
    assert_ok(scal_swap(cell->target, cell->source));
    if (cell->are_equal || propagates) {
        assert_constant_time(cell, 0);
    }
    assert_state(cell->target, cell->moved, side_after(cell, SCAL_ON_SWAP));
    assert_state(cell->source, cell->replaced, propagates ? &cell->other : &cell->own);
}

static void act_on_itself(struct cell *cell) {
    assert_ok(scal_assign(cell->source, scal_nested(cell->source)));
    assert_ok(scal_assign(cell->source, GIVE(cell->source)));
    assert_ok(scal_swap(cell->source, cell->source));
    assert_constant_time(cell, 0);
    assert_state(cell->source, cell->moved, &cell->own);
}

/* Under moves with value, the elements stay in the last tracker, which they bring along. */
static struct side side_on(const struct cell *cell, scal_resource *const *trackers) {
    bool is_scoped = cell->chain_length != MOVES_WITH_VALUE;
    size_t length = is_scoped ? cell->chain_length : 1;
    scal_policy policy = {.propagate = cell->policy, .moves_with_value = !is_scoped};
    struct side side = {new_allocator(trackers, length, &policy), {trackers[0]}};
    for (size_t level = 1; level < LEVELS; level++) {
        side.levels[level] = is_scoped ? trackers[level < length ? level : length - 1]
                                       : cell->trackers[TRACKERS - 1];
    }
    return side;
}

static scal_container *copy_into(const struct cell *cell, const struct side *side,
                                 const scal_container *contents) {
    if (cell->chain_length == MOVES_WITH_VALUE) {
        contents = make_from(SCOPED(SCAL_PROPAGATE_ON_COPY_CONSTRUCTION, side->levels[1]),
                             scal_nested(contents));
    }
    return make_from(side->allocator, scal_nested(contents));
}

static void run_cell(struct cell *cell, void (*requirement)(struct cell *), bool has_target) {
    world_begin(NULL);
    for (size_t index = 0; index < TRACKERS; index++) {
        cell->trackers[index] = new_tracker(world.heap);
    }
    cell->own = side_on(cell, cell->trackers);
    cell->other = side_on(cell, cell->trackers + (cell->are_equal ? 0 : LEVELS));
    cell->fallback = (struct side){HEAP, {world.heap, world.heap, world.heap}};
    cell->source = copy_into(cell, &cell->own, cell->moved);
    cell->target = has_target ? copy_into(cell, &cell->other, cell->replaced) : NULL;
    cell->allocations = tracked_allocations(cell);
    cell->uses_fallback = false;
    requirement(cell);
    /* The trackers draw on the heap; anything more went to the default resource. */
    assert_int_equal(stats_of(world.heap).allocations > tracked_allocations(cell),
                     cell->uses_fallback);
    world_end(NULL);
}

static void run_table(void (*requirement)(struct cell *), bool has_target) {
    scal_resource *aside = NULL;
    scal_container contents[2];
    world_end(NULL);
    assert_ok(scal_heap_create(NULL, NULL, NULL, &aside));
    EACH_SPECIMEN(specimen, ANY) {
        for (size_t index = 0; index < 2; index++) {
            assert_ok(scal_create(IN(aside), specimen->kind,
                                  specimen_table(specimen, 3 * index, 2 - index),
                                  &specimen->options, &contents[index]));
        }
        struct cell cell = {.specimen = specimen, .moved = &contents[0], .replaced = &contents[1]};
        for (cell.policy = 0; cell.policy < POLICIES; cell.policy++) {
            for (cell.chain_length = 0; cell.chain_length <= LEVELS; cell.chain_length++) {
                cell.are_equal = true;
                run_cell(&cell, requirement, has_target);
                cell.are_equal = false;
                run_cell(&cell, requirement, has_target);
            }
        }
        scal_release(&contents[0]);
        scal_release(&contents[1]);
    }
    scal_resource_release(aside);
    world_begin(NULL);
}

TEST(construction_with_an_allocator) { run_table(construct_empty, false); }

TEST(copy_construction) { run_table(copy_construct, false); }

TEST(extended_copy_construction) { run_table(copy_construct_extended, false); }

TEST(move_construction) { run_table(move_construct, false); }

TEST(extended_move_construction) { run_table(move_construct_extended, false); }

TEST(copy_assignment) { run_table(copy_assign, true); }

TEST(move_assignment) { run_table(move_assign, true); }

TEST(swapping) { run_table(swap, true); }

TEST(assignment_and_swap_with_itself) { run_table(act_on_itself, false); }

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(construction_with_an_allocator),
        CASE(copy_construction),
        CASE(extended_copy_construction),
        CASE(move_construction),
        CASE(extended_move_construction),
        CASE(copy_assignment),
        CASE(move_assignment),
        CASE(swapping),
        CASE(assignment_and_swap_with_itself),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
