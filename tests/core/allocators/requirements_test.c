/* Requirements of the model that need no table of kinds and policies; see docs/conformance.md. */
#include "scal/binding.h"
#include "support/support.h"

#include <stdlib.h>

TEST(a_copy_of_an_allocator_equals_it_and_takes_no_memory) {
    scal_resource *chain[] = {new_tracker(world.heap), new_tracker(world.heap)};
    scal_allocator *original = NULL;
    assert_ok(scal_allocator_create(chain, LENGTH(chain), NULL, &original));
    void *block = scal_allocate(scal_allocator_outer(original), 24, 8);

    size_t requests = world.requests;
    scal_allocator *copy = scal_allocator_retain(original);
    assert_int_equal(world.requests, requests);
    assert_true(scal_allocator_equal(copy, original));

    scal_allocator_release(original);
    scal_deallocate(scal_allocator_outer(copy), block, 24, 8);
    assert_int_equal(stats_of(chain[0]).used, 0);
    assert_ptr_equal(resource_of(hold(make_from(copy, LIST(LIST(INT(1)))), INT(1))), chain[1]);
    scal_allocator_release(copy);
}

TEST(a_pair_or_a_tuple_passes_its_allocator_to_each_member) {
    scal_resource *outer = new_tracker(world.heap);
    scal_resource *inner = new_tracker(world.heap);
    scal_resource *deepest = new_tracker(world.heap);
    scal_value member = scal_nested(make_from(HEAP, LIST(LIST(INT(1)))));
    scal_container *wholes[] = {
        make(SCOPED(0, outer, inner, deepest), SCAL_PAIR, LIST(member, member)),
        make(SCOPED(0, outer, inner, deepest), SCAL_TUPLE, LIST(member, member, member)),
    };
    for (size_t index = 0; index < LENGTH(wholes); index++) {
        assert_ptr_equal(resource_of(wholes[index]), outer);
        assert_int_equal(size_of(wholes[index]), 2 + index);
        for (size_t position = 1; position <= size_of(wholes[index]); position++) {
            scal_container *stored = hold(wholes[index], INT(position));
            assert_ptr_equal(resource_of(stored), inner);
            assert_ptr_equal(resource_of(hold(stored, INT(1))), deepest);
        }
    }
}

static void *allocate(void *context, size_t size, size_t alignment, const void *hint) {
    (void)alignment, (void)hint;
    ++*(size_t *)context;
    return malloc(size);
}

static void deallocate(void *context, void *block, size_t size, size_t alignment) {
    (void)context, (void)size, (void)alignment;
    free(block);
}

static bool always(void *context, void *other_context) {
    (void)context, (void)other_context;
    return true;
}

TEST(resources_that_are_always_equal_move_and_swap_without_memory) {
    static const scal_resource_functions functions = {
        .allocate = allocate, .deallocate = deallocate, .equal = always};
    static size_t requests[2];
    scal_container *vectors[2];
    for (size_t index = 0; index < LENGTH(vectors); index++) {
        scal_resource *resource = NULL;
        assert_ok(scal_custom_create(world.heap, &functions, &requests[index], NULL, &resource));
        vectors[index] = make_from(IN(own_resource(resource)), LIST(INT(index), LIST(INT(7))));
    }
    assert_true(scal_allocator_equal(allocator_of(vectors[0]), allocator_of(vectors[1])));
    size_t before = requests[0] + requests[1];
    assert_ok(scal_swap(vectors[0], vectors[1]));
    assert_holds(vectors[0], "[1 [7]]");
    assert_ok(scal_assign(vectors[0], GIVE(vectors[1])));
    assert_holds(vectors[0], "[0 [7]]");
    assert_true(before != 0 && requests[0] + requests[1] == before);
}

/* Taking a chunk is the one step of an allocation that is not a few instructions. */
TEST(arenas_and_pools_seldom_go_upstream) {
    enum { BLOCKS = 100000 };
    scal_resource *(*const creators[])(scal_resource *) = {new_arena, new_pool};
    for (size_t index = 0; index < LENGTH(creators); index++) {
        scal_resource *upstream = new_tracker(world.heap);
        scal_resource *resource = creators[index](upstream);
        for (size_t count = 0; count < BLOCKS; count++) {
            assert_non_null(scal_allocate(resource, 8 + count % 57, 8));
        }
        assert_in_range(stats_of(upstream).allocations, 1, BLOCKS / 100);
    }
}

TEST(a_list_keeps_each_item_in_place_and_in_its_resource) {
    scal_resource *tracker = new_tracker(world.heap);
    scal_container *list = make(IN(tracker), SCAL_LIST, LIST(INT(1), INT(3)));
    scal_cursor *last = new_cursor(list, 1);
    size_t used = stats_of(tracker).used;
    uint64_t elsewhere = stats_of(world.heap).allocations - stats_of(tracker).allocations;
    assert_ok(scal_insert(list, 1, INT(2)));
    for (size_t count = 0; count < 100; count++) {
        assert_ok(scal_push_front(list, INT(0)));
    }
    assert_true(stats_of(tracker).used > used);
    assert_int_equal(stats_of(world.heap).allocations - stats_of(tracker).allocations, elsewhere);
    scal_value value;
    assert_ok(scal_cursor_get(last, &value));
    assert_shows(value, "3");
}

TEST(the_last_hold_frees_a_container_into_its_resource) {
    scal_resource *tracker = new_tracker(world.heap);
    scal_container first;
    scal_container second;
    assert_ok(scal_create(IN(tracker), SCAL_VECTOR, LIST(INT(1)), NULL, &first));
    size_t requests = world.requests;
    assert_ok(scal_hold(&first, &second));
    assert_int_equal(world.requests, requests);
    scal_release(&first);
    assert_holds(&second, "[1]");
    assert_true(stats_of(tracker).used != 0);
    scal_release(&second);
    assert_int_equal(stats_of(tracker).used, 0);
}

TEST(every_level_of_a_chain_has_the_chains_policy) {
    scal_resource *outer = new_tracker(world.heap);
    scal_resource *inner = new_tracker(world.heap);
    scal_container *rows =
        make_from(SCOPED(SCAL_PROPAGATE_ON_COPY_CONSTRUCTION, outer, inner), LIST(LIST(INT(1))));
    scal_container *copies[] = {new_handle(), new_handle()};
    assert_ok(scal_copy(rows, NULL, copies[0]));
    assert_ok(scal_copy(hold(rows, INT(1)), NULL, copies[1]));
    assert_ptr_equal(resource_of(copies[0]), outer);
    assert_ptr_equal(resource_of(copies[1]), inner);
}

static scal_allocator *keep_only_in(void *resource, scal_allocator *source) {
    return scal_allocator_outer(source) == resource ? source : HEAP;
}

TEST(a_hook_can_answer_by_level) {
    scal_resource *chain[] = {new_tracker(world.heap), new_tracker(world.heap)};
    scal_policy policy = {.copy_construct = keep_only_in, .context = chain[1]};
    scal_container *rows = make_from(new_allocator(chain, 2, &policy), LIST(LIST(INT(1))));
    scal_container *copies[] = {new_handle(), new_handle()};
    assert_ok(scal_copy(rows, NULL, copies[0]));
    assert_ok(scal_copy(hold(rows, INT(1)), NULL, copies[1]));
    assert_ptr_equal(resource_of(copies[0]), world.heap);
    assert_ptr_equal(resource_of(copies[1]), chain[1]);
}

TEST(elements_that_fit_each_others_room_swap_and_move_without_memory) {
    scal_container *rows =
        make_from(HEAP, LIST(FIELDS(TEXT("id"), INT(1)), FIELDS(TEXT("id"), INT(2))));
    scal_container *first = hold(rows, INT(1));
    scal_container *second = hold(rows, INT(2));
    size_t requests = world.requests;
    assert_ok(scal_swap(first, second));
    assert_holds(rows, "[{id=2} {id=1}]");
    assert_ok(scal_assign(first, GIVE(second)));
    assert_holds(rows, "[{id=1} {}]");
    assert_int_equal(world.requests, requests);
}

TEST(a_swap_that_must_allocate_is_all_or_nothing_and_does_so_once) {
    scal_container *rows =
        make_from(HEAP, LIST(LIST(INT(1)), LIST(INT(2), INT(3), INT(4), INT(5))));
    scal_container *first = hold(rows, INT(1));
    scal_container *second = hold(rows, INT(2));
    size_t served = 0;
    for (world_fail_after(0, 1); scal_swap(first, second) != SCAL_OK;
         world_fail_after(++served, 1)) {
        assert_holds(rows, "[[1] [2 3 4 5]]");
    }
    world_fail_after(0, 0);
    assert_true(served != 0);
    size_t requests = world.requests;
    for (size_t count = 0; count < 10; count++) {
        assert_ok(scal_swap(first, second));
    }
    assert_holds(rows, "[[2 3 4 5] [1]]");
    assert_int_equal(world.requests, requests);
}

TEST(a_given_sequence_is_taken_over_whole) {
    static const scal_kind kinds[] = {SCAL_STACK, SCAL_QUEUE, SCAL_VECTOR};
    for (size_t index = 0; index < LENGTH(kinds); index++) {
        scal_container *source = make(HEAP, SCAL_VECTOR, EMPTY);
        for (size_t count = 0; count < 1000; count++) {
            assert_ok(scal_push(source, LIST(INT(count))));
        }
        scal_container *element = hold(source, INT(1));
        size_t requests = world.requests;
        scal_container *created = make(HEAP, kinds[index], GIVE(source));
        assert_in_range(world.requests - requests, 0, 2);
        assert_true(size_of(created) == 1000 && size_of(source) == 0);
        assert_true(scal_same(element, hold(created, INT(1))));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_copy_of_an_allocator_equals_it_and_takes_no_memory),
        CASE(a_pair_or_a_tuple_passes_its_allocator_to_each_member),
        CASE(resources_that_are_always_equal_move_and_swap_without_memory),
        CASE(arenas_and_pools_seldom_go_upstream),
        CASE(a_list_keeps_each_item_in_place_and_in_its_resource),
        CASE(the_last_hold_frees_a_container_into_its_resource),
        CASE(every_level_of_a_chain_has_the_chains_policy),
        CASE(a_hook_can_answer_by_level),
        CASE(elements_that_fit_each_others_room_swap_and_move_without_memory),
        CASE(a_swap_that_must_allocate_is_all_or_nothing_and_does_so_once),
        CASE(a_given_sequence_is_taken_over_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
