/* Element types that a host defines. */
#include "support/support.h"

static struct parcel *parcel_at(const scal_container *container, int key) {
    return value_of(container, INT(key)).as.object.address;
}

TEST(hooks_get_the_inner_allocator) {
    scal_resource *inner = new_tracker(world.heap);
    scal_container *vector = make_from(SCOPED(0, world.heap, inner), LIST(parcel(1)));
    struct parcel *first = parcel_at(vector, 1);
    assert_ptr_equal(first->allocator, IN(inner));
    assert_ok(scal_resize(vector, 50, value_of(vector, INT(1))));
    assert_ptr_equal(parcel_at(vector, 1), first);
    assert_ptr_equal(parcel_at(vector, 50)->allocator, IN(inner));
    assert_true(parcels.live == 50 && parcels.copies == 49 && parcels.moves == 0);

    scal_container *heir = make_from(HEAP, GIVE(vector));
    assert_ptr_equal(parcel_at(heir, 50)->allocator, HEAP);
    assert_true(parcels.live == 50 && parcels.copies == 49 && parcels.moves == 50);
    assert_int_equal(stats_of(inner).used, 0);
}

TEST(each_object_is_destroyed_once_however_it_goes) {
    EACH_SPECIMEN(specimen, NESTS) {
        scal_options options = {.over = specimen->options.over, .state = parcel(0)};
        if ((specimen->traits & SORTED) != 0 || specimen->kind == SCAL_PRIORITY_QUEUE) {
            options.less = less_by_number;
        }
        scal_value first = LIST(INT(1), parcel(1));
        scal_value second = LIST(INT(2), FIELDS(TEXT("a"), parcel(2)));
        scal_value init =
            (specimen->traits & MAP) != 0 ? FIELDS(first, second) : LIST(first, second);
        for (int way = 0; way < 4; way++) {
            scal_resource *arena = new_arena(world.heap);
            scal_allocator *allocator = way == 3 ? SCOPED(0, world.heap, arena) : IN(arena);
            scal_container *container = make_with(allocator, specimen->kind, init, &options);
            assert_int_equal(parcels.live, options.less != NULL ? 3 : 2);
            if (way == 0) {
                assert_ok(scal_clear(container));
                assert_int_equal(parcels.live, options.less != NULL);
            }
            assert_ok(way < 2 ? scal_close(container) : scal_resource_reset(arena));
            assert_int_equal(parcels.live, 0);
            assert_ok(scal_resource_close(arena));
            assert_int_equal(parcels.live, 0);
        }
    }
}

TEST(a_failed_move_leaves_the_source_with_its_own_memory) {
    scal_container *source = make_from(HEAP, LIST(parcel(1)));
    scal_resource *arena = new_arena(world.heap);
    scal_value failing = LIST(scal_give(value_of(source, INT(1))), scal_nil());
    assert_refused(scal_from(HEAP, failing, new_handle()), SCAL_BAD_ARGUMENT, "nil");
    assert_refused(scal_from(IN(arena), failing, new_handle()), SCAL_BAD_ARGUMENT, "nil");
    assert_int_equal(parcels.moves, 2);
    assert_ok(scal_resource_close(arena));
    assert_holds(source, "[<1>]");
    assert_ptr_equal(parcel_at(source, 1)->allocator, HEAP);
}

TEST(a_type_that_cannot_restore_is_copied_between_allocators) {
    static scal_type type;
    type = parcel_type;
    type.restore = NULL;
    scal_container *source = make_from(HEAP, LIST(scal_construct(&type, NULL)));
    assert_holds(make_from(IN(new_pool(world.heap)), GIVE(source)), "[<0>]");
    assert_true(parcels.copies == 1 && parcels.moves == 0);
}

TEST(a_type_that_can_neither_copy_nor_restore_is_told_what_it_lacks) {
    static scal_type type;
    type = parcel_type;
    type.copy = NULL;
    type.restore = NULL;
    scal_container *source = make_from(HEAP, LIST(scal_construct(&type, NULL)));
    scal_container *other = make(HEAP, SCAL_VECTOR, EMPTY);
    assert_refused(scal_push(other, scal_give(value_of(source, INT(1)))), SCAL_BAD_ARGUMENT,
                   "restore");
}

static int tickets_destroyed;

static scal_status move_ticket(void *object, void *source, scal_allocator *allocator) {
    assert_null(allocator);
    *(int *)object = *(int *)source;
    *(int *)source = 0;
    return SCAL_OK;
}

static void destroy_ticket(void *object) { tickets_destroyed += *(int *)object != 0; }

TEST(a_type_without_copy_can_only_be_given) {
    static const scal_type type = {
        .name = "ticket", .size = sizeof(int), .move = move_ticket, .destroy = destroy_ticket};
    int ticket = 7;
    scal_value value = scal_object(&type, &ticket);
    scal_container *vector = make(HEAP, SCAL_VECTOR, EMPTY);
    assert_refused(scal_push(vector, value), SCAL_BAD_ARGUMENT, "ticket has no copy hook");
    assert_refused(scal_push(vector, LIST(scal_give(value), scal_nil())), SCAL_BAD_ARGUMENT, "nil");
    assert_int_equal(ticket, 7);
    assert_ok(scal_push(vector, scal_give(value)));
    assert_int_equal(ticket, 0);
    scal_container *heir = make_from(IN(new_pool(world.heap)), GIVE(vector));
    assert_int_equal(tickets_destroyed, 0);
    assert_ok(scal_close(heir));
    assert_int_equal(tickets_destroyed, 1);
}

TEST(a_type_without_hooks_is_bytes) {
    static const scal_type type = {.size = 3, .alignment = 128};
    char bytes[] = "ab";
    scal_container *set = make(IN(new_arena(world.heap)), SCAL_UNORDERED_SET,
                               LIST(scal_object(&type, bytes), scal_object(&type, "ab"),
                                    scal_give(scal_object(&type, "cd")), INT(1)));
    assert_int_equal(size_of(set), 3);
    assert_shows(value_of(set, scal_object(&type, "cd")), "true");
    scal_container *vector = make_from(HEAP, LIST(scal_construct(&type, NULL), parcel(1)));
    assert_int_equal((uintptr_t)parcel_at(vector, 1) % 128, 0);
    assert_memory_equal(parcel_at(vector, 1), "\0\0", 3);
    size_t count = 0;
    assert_ok(scal_count(vector, value_of(vector, INT(1)), &count));
    assert_int_equal(count, 1);
}

TEST(objects_are_keys_by_their_hooks) {
    static scal_type unhashed;
    unhashed = parcel_type;
    unhashed.hash = NULL;
    const scal_type *types[] = {&parcel_type, &unhashed};
    for (size_t index = 0; index < LENGTH(types); index++) {
        scal_container *keys = make_from(HEAP, LIST(scal_construct(types[index], NULL)));
        scal_container *map = make(HEAP, SCAL_UNORDERED_MAP, EMPTY);
        assert_ok(scal_put(map, value_of(keys, INT(1)), INT(1)));
        assert_ok(scal_put(map, LIST(scal_give(value_of(keys, INT(1)))), INT(2)));
        assert_shows(value_of(map, value_of(keys, INT(1))), "1");
        assert_shows(value_of(map, LIST(value_of(keys, INT(1)))), "2");
    }
}

TEST(an_impossible_object_is_refused) {
    static const scal_type types[] = {
        {.size = SIZE_MAX}, {.alignment = 3}, {.alignment = SIZE_MAX}};
    scal_container *map = make(HEAP, SCAL_UNORDERED_MAP, EMPTY);
    for (size_t index = 0; index < LENGTH(types); index++) {
        assert_refused(scal_put(map, INT(1), scal_construct(&types[index], NULL)),
                       SCAL_BAD_ARGUMENT, "impossible size or alignment");
    }
    scal_value broken[] = {scal_object(NULL, map), scal_object(&parcel_type, NULL)};
    for (size_t index = 0; index < LENGTH(broken); index++) {
        assert_refused(scal_put(map, INT(1), broken[index]), SCAL_BAD_ARGUMENT, "needs a type");
        assert_refused(scal_put(map, broken[index], INT(1)), SCAL_BAD_ARGUMENT, "that exists");
    }
    assert_refused(scal_put(map, parcel(1), INT(1)), SCAL_BAD_ARGUMENT, "that exists");
    assert_refused(scal_push(make(HEAP, SCAL_BITVECTOR, EMPTY), parcel(1)), SCAL_BAD_ARGUMENT,
                   "not parcel");
}

static scal_status take_handle(void *object, const void *argument, scal_allocator *allocator) {
    (void)allocator;
    return scal_hold(argument, object);
}

static void release_handle(void *object) { scal_release(object); }

/* As a closure that refers to its own container would. */
TEST(an_object_may_hold_the_last_handle_of_its_container) {
    static const scal_type type = {
        .size = sizeof(scal_container), .construct = take_handle, .destroy = release_handle};
    for (int way = 0; way < 4; way++) {
        scal_resource *pool = new_pool(world.heap);
        scal_container *vector =
            make_from(way % 2 == 0 ? IN(pool) : SCOPED(0, world.heap, pool), EMPTY);
        assert_ok(scal_extend(vector, LIST(scal_construct(&type, vector), parcel(1))));
        if (way < 2) {
            assert_ok(scal_close(vector));
        } else {
            scal_release(vector);
            assert_int_equal(parcels.live, 1);
            assert_ok(scal_resource_reset(pool));
        }
        assert_int_equal(parcels.live, 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(hooks_get_the_inner_allocator),
        CASE(each_object_is_destroyed_once_however_it_goes),
        CASE(a_failed_move_leaves_the_source_with_its_own_memory),
        CASE(a_type_that_cannot_restore_is_copied_between_allocators),
        CASE(a_type_that_can_neither_copy_nor_restore_is_told_what_it_lacks),
        CASE(a_type_without_copy_can_only_be_given),
        CASE(a_type_without_hooks_is_bytes),
        CASE(objects_are_keys_by_their_hooks),
        CASE(an_impossible_object_is_refused),
        CASE(an_object_may_hold_the_last_handle_of_its_container),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
