/* What a binding uses: leases, and tables read through callbacks. */
#include "scal/binding.h"
#include "support/support.h"

TEST(a_lease_keeps_dropped_elements_until_it_ends) {
    scal_resource *arena = new_arena(world.heap);
    scal_container *parent = make_from(IN(arena), LIST(LIST(LIST(INT(1))), LIST(INT(2))));
    scal_container outer = value_of(parent, INT(1)).as.container;
    scal_container inner = value_of(&outer, INT(1)).as.container;
    scal_container second = value_of(parent, INT(2)).as.container;
    assert_ptr_equal(scal_lease_resource(&inner), arena);
    scal_lease_begin(arena);
    scal_lease_begin(arena);
    scal_lease_cover(&inner);
    scal_lease_cover(&second);
    scal_lease_cover(&second);
    assert_ok(scal_close(parent));
    assert_ok(scal_push(&inner, parcel(3)));
    assert_ok(scal_push(&second, parcel(4)));
    assert_null(scal_lease_resource(&inner));
    scal_lease_end(arena);
    assert_holds(&inner, "[1 <3>]");

    scal_container *held = new_handle();
    assert_ok(scal_hold(&second, held));
    assert_ok(scal_close(held));
    assert_int_equal(parcels.live, 1);
    assert_refused(scal_check(&second), SCAL_RELEASED, "closed");
    scal_lease_end(arena);
    assert_int_equal(parcels.live, 0);
}

TEST(a_lease_outlasts_a_reset_and_the_last_reference) {
    scal_resource *arena = NULL;
    assert_ok(scal_arena_create(world.heap, NULL, &arena));
    scal_container *parent = make_from(IN(arena), LIST(LIST(INT(1))));
    scal_container element = value_of(parent, INT(1)).as.container;
    scal_lease_begin(arena);
    scal_lease_cover(&element);
    scal_release(parent);
    scal_resource_release(arena);
    assert_holds(&element, "[1]");
    assert_ok(scal_resource_reset(arena));
    assert_refused(scal_check(&element), SCAL_RELEASED, "reset");
    assert_null(scal_lease_resource(&element));
    assert_int_equal(scal_last_kind(&element), SCAL_VECTOR);
    scal_lease_cover(&element);
    scal_lease_end(arena);
}

TEST(only_what_goes_with_an_arena_can_be_leased) {
    assert_null(scal_lease_resource(make_from(IN(new_pool(world.heap)), EMPTY)));
    assert_null(scal_lease_resource(make_from(UNSCOPED(0, new_arena(world.heap)), EMPTY)));
}

TEST(handles_are_the_same_only_for_one_container) {
    scal_resource *arena = new_arena(world.heap);
    scal_container *before = make_from(IN(arena), LIST(EMPTY));
    assert_true(scal_same(hold(before, INT(1)), hold(before, INT(1))));
    assert_false(scal_same(before, hold(before, INT(1))));
    assert_ok(scal_resource_reset(arena));
    assert_false(scal_same(before, make_from(IN(arena), LIST(EMPTY))));
    assert_false(scal_same(new_handle(), new_handle()));
}

/* A table of `extent` entries. The last one is the table `inner`, if there is one. */
struct script_table {
    bool is_list;
    const struct script_table *inner;
};

static struct {
    int open_walks;
    size_t calls;
    size_t failing_call; /* from 1; 0 for none */
} reading;

static scal_status count_call(void) {
    return ++reading.calls != reading.failing_call ? SCAL_OK
                                                   : scal_fail(SCAL_CALLBACK_FAILED, "unreadable");
}

static scal_status open_table(const scal_table *table, scal_table_walk *walk) {
    scal_status status = count_call();
    walk->is_list = ((const struct script_table *)table->data)->is_list;
    walk->count = walk->is_list ? table->extent : 0;
    walk->identity = table->data;
    reading.open_walks += status == SCAL_OK;
    return status;
}

static scal_status next_entry(const scal_table *table, scal_table_walk *walk, scal_entry *entry) {
    static const char letters[] = "abcdefghijklmnopqrstuvwxyz";
    const struct script_table *inner = ((const struct script_table *)table->data)->inner;
    size_t position = walk->position++;
    entry->key = walk->is_list ? INT(position + 1) : scal_bytes(letters + position, 1);
    entry->value = TEXT(LONG_TEXT);
    if (position == table->extent) {
        entry->key = scal_nil();
    } else if (position + 1 == table->extent && inner != NULL) {
        entry->value = scal_value_of(SCAL_VALUE_TABLE);
        entry->value.as.table = (scal_table){table->reader, inner, table->extent};
    }
    return count_call();
}

static void close_table(const scal_table *table, scal_table_walk *walk) {
    (void)table;
    (void)walk;
    reading.open_walks--;
}

static scal_value read_as(const struct script_table *table, size_t extent) {
    static const scal_table_reader reader = {open_table, next_entry, close_table};
    scal_value value = scal_value_of(SCAL_VALUE_TABLE);
    value.as.table = (scal_table){&reader, table, extent};
    return value;
}

static const struct script_table leaf = {.is_list = true};
static const struct script_table fields = {.inner = &leaf};
static const struct script_table list = {.is_list = true, .inner = &fields};

static scal_status read_into(int way, scal_container *empty) {
    switch (way) {
    case 0: return scal_push(empty, read_as(&list, 2));
    case 1: return scal_push(empty, read_as(&list, 20));
    case 2: return scal_extend(empty, read_as(&fields, 2));
    case 3: return scal_assign(empty, read_as(&list, 2));
    default: return scal_create(HEAP, SCAL_MULTIMAP, LIST(read_as(&list, 2)), NULL, new_handle());
    }
}

TEST(a_reader_may_fail_at_any_call) {
    for (int way = 0; way < 5; way++) {
        scal_status status = SCAL_CALLBACK_FAILED;
        for (reading.failing_call = 1; status != SCAL_OK; reading.failing_call++) {
            scal_container *empty = make_from(HEAP, EMPTY);
            reading.calls = 0;
            status = read_into(way, empty);
            assert_int_equal(reading.open_walks, 0);
            assert_int_equal(status == SCAL_OK, reading.calls < reading.failing_call);
            assert_true(status == SCAL_OK ||
                        (status == SCAL_CALLBACK_FAILED && size_of(empty) == 0));
        }
    }
    reading.failing_call = 0;
    assert_holds(make_from(HEAP, read_as(&list, 1)), "[{a=[" LONG_TEXT "]}]");
}

TEST(the_mark_of_a_loan_stays_with_its_container) {
    scal_container *lent = make_from(HEAP, LIST(INT(1)));
    scal_container *other = make_from(HEAP, LIST(INT(2)));
    scal_container *moved = new_handle();
    scal_set_lent(lent, true);
    assert_ok(scal_swap(lent, other));
    assert_ok(scal_move(lent, NULL, moved));
    assert_true(scal_is_lent(lent) && !scal_is_lent(other) && !scal_is_lent(moved));
    assert_ok(scal_close(lent));
    scal_set_lent(lent, true);
    assert_false(scal_is_lent(lent));
}

TEST(a_cycle_shows_at_once) {
    static const struct script_table cycle = {.inner = &cycle};
    reading.calls = 0;
    assert_refused(scal_from(HEAP, read_as(&cycle, 1), new_handle()), SCAL_TOO_DEEP, "itself");
    assert_true(reading.calls < 5 && reading.open_walks == 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_lease_keeps_dropped_elements_until_it_ends),
        CASE(a_lease_outlasts_a_reset_and_the_last_reference),
        CASE(only_what_goes_with_an_arena_can_be_leased),
        CASE(handles_are_the_same_only_for_one_container),
        CASE(a_reader_may_fail_at_any_call),
        CASE(the_mark_of_a_loan_stays_with_its_container),
        CASE(a_cycle_shows_at_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
