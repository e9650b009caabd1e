/* The C face of the queries. tests/lua/query compares their results with Lua's. */
#include "scal/query.h"
#include "support/support.h"

#include <stdio.h>

#define OVER(container) scal_query_over(container)
#define Q(text) scal_query_text(text)
#define NAME(text) ((scal_string){text, sizeof(text) - 1})
#define ROW(id, team) FIELDS(TEXT("id"), INT(id), TEXT("team"), TEXT(team))

static scal_container *make_rows(scal_allocator *allocator) {
    return make(allocator, SCAL_VECTOR, LIST(ROW(1, "red"), ROW(2, LONG_TEXT), ROW(3, "red")));
}

TEST(each_query_works_without_options) {
    const scal_query_aggregate aggregates[] = {{NAME("n"), NAME("count()")},
                                               {NAME("last"), NAME("max(id)")},
                                               {NAME("none"), NAME("min(x)")}};
    scal_container *rows = make_rows(HEAP);
    scal_container *results[] = {new_handle(), new_handle(), new_handle(), new_handle(),
                                 new_handle()};
    size_t count = 0;
    assert_ok(scal_query_count(OVER(rows), Q("team == 'red'"), NULL, &count));
    assert_int_equal(count, 2);
    assert_ok(scal_query_filter(OVER(rows), Q("id == 3"), NULL, results[0]));
    assert_holds(results[0], "[{id=3 team=red}]");
    assert_ok(scal_query_map(OVER(rows), Q("id * #team"), NULL, results[1]));
    assert_holds(results[1], "[3 54 9]");
    assert_ok(scal_query_total(OVER(rows), aggregates, 3, NULL, results[2]));
    assert_holds(results[2], "{n=3 last=3}");
    assert_ok(scal_query_group(OVER(rows), Q("#team"), aggregates, 3, NULL, results[3]));
    assert_holds(results[3], "{3={n=2 last=3} 27={n=1 last=2}}");
    assert_ok(scal_query_top(OVER(results[3]), 1, Q("-n"), NULL, results[4]));
    assert_holds(results[4], "{27={n=1 last=2}}");
    assert_ok(scal_query_update(OVER(rows), Q("id, team = id * 10, nil"), NULL, NULL));
    assert_ok(scal_query_remove(OVER(rows), Q("id == 20"), NULL, NULL));
    assert_holds(rows, "[{id=10} {id=30}]");
}

TEST(options_limit_fill_in_and_place) {
    scal_resource *arena = new_arena(world.heap);
    const scal_query_options options = {.where = Q("id >= $from"),
                                        .with = FIELDS(TEXT("from"), INT(2)),
                                        .into = IN(arena),
                                        .packing = SCAL_U8,
                                        .ascending = true};
    scal_container *rows = make_rows(HEAP);
    scal_container *mapped = new_handle();
    scal_container *least = new_handle();
    assert_ok(scal_query_map(OVER(rows), Q("id + $from"), &options, mapped));
    assert_holds(mapped, "[4 5]");
    assert_refused(scal_push(mapped, INT(256)), SCAL_OUT_OF_RANGE, "u8");
    assert_ptr_equal(resource_of(mapped), arena);
    assert_ok(
        scal_query_top(OVER(mapped), 1, Q("@"), &(scal_query_options){.ascending = true}, least));
    assert_holds(least, "[4]");
    assert_ptr_equal(resource_of(least), world.heap);
}

TEST(columns_fill_an_array) {
    const scal_query_column columns[] = {
        {NAME("x"), *make_with(HEAP, SCAL_VECTOR, LIST(INT(1), INT(2), INT(3)),
                               &(scal_options){.packing = SCAL_I32})},
        {NAME("name"), *make(HEAP, SCAL_DEQUE, LIST(TEXT("a"), TEXT("b"), TEXT("c")))},
        {NAME("x"), *make(HEAP, SCAL_VECTOR, scal_nil())}};
    scal_container copies[2];
    size_t count = 0;
    assert_ok(scal_query_filter(scal_query_over_columns(columns, 2), Q("x ~= 2"), NULL, copies));
    assert_holds(&copies[0], "[1 3]");
    assert_holds(&copies[1], "[a c]");
    scal_release(&copies[0]);
    scal_release(&copies[1]);
    assert_refused(scal_query_count(scal_query_over_columns(columns, 3), Q("x"), NULL, &count),
                   SCAL_BAD_ARGUMENT, "two columns are named 'x'");
    assert_refused(scal_query_count(scal_query_over_columns(NULL, 0), Q("x"), NULL, &count),
                   SCAL_BAD_ARGUMENT, "at least one column");
}

static scal_status is_odd(void *calls, const scal_value *element, scal_value *result) {
    *(size_t *)calls += 1;
    const scal_value id = value_of(&element->as.container, TEXT("id"));
    *result = scal_boolean(id.as.integer % 2 != 0);
    return SCAL_OK;
}

static scal_status push_to_source(void *source, const scal_value *element, scal_value *result) {
    (void)element, (void)result;
    return scal_push(source, INT(0));
}

static scal_status release_source(void *source, const scal_value *element, scal_value *result) {
    scal_release(source);
    *result = *element;
    return SCAL_OK;
}

TEST(a_callback_stands_for_an_expression) {
    scal_container *rows = make_rows(HEAP);
    size_t calls = 0;
    size_t count = 0;
    const scal_query_options odd = {.where = scal_query_call(is_odd, &calls)};
    assert_ok(scal_query_update(OVER(rows), Q("team = id"), &odd, &count));
    assert_int_equal(calls, 3);
    assert_int_equal(count, 2);
    assert_refused(scal_query_update(OVER(rows), odd.where, NULL, NULL), SCAL_BAD_ARGUMENT,
                   "a text");
    assert_refused(scal_query_remove(OVER(rows), scal_query_call(push_to_source, rows), NULL, NULL),
                   SCAL_MODIFIED, "callback");
    scal_container *copy = new_handle();
    assert_ok(scal_query_map(OVER(rows), scal_query_call(release_source, rows), NULL, copy));
    assert_holds(copy, "[{id=1 team=1} {id=2 team=" LONG_TEXT "} {id=3 team=3}]");
}

TEST(wrong_options_are_refused) {
    const scal_query_aggregate twins[] = {{NAME("n"), NAME("count()")},
                                          {NAME("n"), NAME("sum(1)")}};
    scal_container *rows = make_rows(HEAP);
    scal_container *result = new_handle();
    assert_refused(scal_query_total(OVER(rows), twins, 2, NULL, result), SCAL_BAD_ARGUMENT,
                   "two aggregates");
    assert_refused(
        scal_query_map(OVER(rows), Q("1"), &(scal_query_options){.with = INT(1)}, result),
        SCAL_BAD_ARGUMENT, "'with' must be a table");
    assert_refused(scal_query_map(OVER(rows), Q("1"), &(scal_query_options){.packing = 99}, result),
                   SCAL_BAD_ARGUMENT, "no packing");
    assert_refused(scal_query_map(OVER(rows), (scal_query_expression){0}, NULL, result),
                   SCAL_BAD_ARGUMENT, "column 1");
    assert_refused(scal_query_map(OVER(result), Q("1"), NULL, result), SCAL_RELEASED, "closed");
}

TEST(a_cache_compiles_a_text_once) {
    scal_query_options options = {0};
    scal_container *rows = make_rows(HEAP);
    size_t requests[3];
    size_t count = 0;
    assert_ok(scal_query_cache_create(world.heap, &options.cache));
    for (size_t round = 0; round < LENGTH(requests); round++) {
        size_t before = world.requests;
        assert_ok(scal_query_count(OVER(rows), Q("id > 1"), round != 2 ? &options : NULL, &count));
        requests[round] = world.requests - before;
    }
    assert_int_equal(requests[1], requests[0] - 1);
    assert_int_equal(requests[2], requests[0]);
    /* One text can be good as an expression and bad as an assignment. */
    assert_refused(scal_query_update(OVER(rows), Q("id > 1"), &options, NULL), SCAL_BAD_ARGUMENT,
                   "expected '='");
    scal_query_cache_free(options.cache);
    scal_query_cache_free(NULL);
}

TEST(a_cache_is_bounded) {
    char text[SCAL_QUERY_MAX_LENGTH + 1];
    scal_query_options options = {0};
    scal_container *rows = make_rows(HEAP);
    assert_ok(scal_query_cache_create(world.heap, &options.cache));
    size_t before = world.live_bytes;
    for (int length = 1; length <= SCAL_QUERY_MAX_LENGTH; length += 13) {
        size_t count = 0;
        (void)snprintf(text, sizeof text, "%*d", length, 1);
        assert_ok(scal_query_count(OVER(rows), Q(text), &options, &count));
        assert_in_range(world.live_bytes - before, 1, 256 << 10);
    }
    scal_query_cache_free(options.cache);
}

TEST(an_arena_in_a_buffer_can_be_updated_for_ever) {
    static char buffer[64 << 10];
    scal_resource *arena = NULL;
    assert_ok(scal_arena_create_in(buffer, sizeof buffer, NULL, NULL, &arena));
    scal_container *rows = make_rows(IN(own_resource(arena)));
    for (size_t frame = 0; frame < 1000; frame++) {
        assert_ok(scal_query_update(OVER(rows), Q("id = id + 1"), NULL, NULL));
    }
    assert_shows(value_of(hold(rows, INT(1)), TEXT("id")), "1001");
}

TEST(each_kind_keeps_what_does_not_pass) {
    EACH_SPECIMEN(specimen, SEQUENCE | ADAPTOR | MAP | SET) {
        scal_container *container = specimen_make(specimen, IN(new_tracker(world.heap)), 0, 40);
        const scal_query_options options = {.with =
                                                FIELDS(TEXT("x"), specimen_element(specimen, 7))};
        scal_container *others = new_handle();
        size_t count = 0;
        assert_ok(scal_query_filter(OVER(container), Q("@ ~= $x"), &options, others));
        assert_ok(scal_query_remove(OVER(container), Q("@ == $x"), &options, &count));
        assert_int_not_equal(count, 0);
        assert_int_equal(size_of(container), 40 - count);
        assert_true(are_equal(container, others));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(each_query_works_without_options),
        CASE(options_limit_fill_in_and_place),
        CASE(columns_fill_an_array),
        CASE(a_callback_stands_for_an_expression),
        CASE(wrong_options_are_refused),
        CASE(a_cache_compiles_a_text_once),
        CASE(a_cache_is_bounded),
        CASE(an_arena_in_a_buffer_can_be_updated_for_ever),
        CASE(each_kind_keeps_what_does_not_pass),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
