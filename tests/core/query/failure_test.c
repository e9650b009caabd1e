/* Each request that a query makes of the system fails in turn: for its texts, its working memory
 * and its result. The rows are several strips long, so that a failure comes in the middle of the
 * work. */
#include "scal/query.h"
#include "support/support.h"

#include <stdio.h>

#define Q(text) scal_query_text(text)
#define NAME(text) ((scal_string){text, sizeof(text) - 1})

enum { ROWS = 600 };

enum query { COUNT, FILTER, REMOVE, UPDATE, MAP_VALUES, TOTAL, GROUP, TOP };

static const struct chore {
    enum query query;
    const char *text; /* NULL for a callback */
    const char *where;
} chores[] = {
    {COUNT, "contains(lower(name .. id), $s) or @[$t[1]] == id", NULL},
    {FILTER, "id % 200 == 1", "at.x"},
    {REMOVE, "id % 3 == 0", NULL},
    {REMOVE, NULL, NULL},
    {UPDATE, "id, at.x = id + 0.5, id % 2 == 0 and id or 'a'", "id ~= 7"},
    {UPDATE, "id, name, at, new = -id, name .. id, nil, at", "id % 150 == 0"},
    {MAP_VALUES, "id % 200 == 0 and @ or id", NULL},
    {MAP_VALUES, NULL, "id < 4"},
    {TOTAL, NULL, NULL},
    {GROUP, "id % 20 == 0 and name or id % 9", NULL},
    {TOP, "name .. id", NULL},
};

static scal_status name_of(void *state, const scal_value *element, scal_value *result) {
    (void)state;
    return scal_get(&element->as.container, TEXT("name"), result);
}

static scal_status run(const struct chore *chore, scal_query_source source, scal_query_cache *cache,
                       scal_container *created) {
    const scal_query_aggregate aggregates[] = {
        {NAME("a name that is long"), NAME("max(name .. id)")}, {NAME("n"), NAME("count()")}};
    const scal_query_options options = {
        .where = chore->where != NULL ? Q(chore->where) : (scal_query_expression){0},
        .with = FIELDS(TEXT("s"), TEXT(LONG_TEXT), TEXT("t"), LIST(TEXT("id"))),
        .cache = cache};
    scal_query_expression expression =
        chore->text != NULL ? Q(chore->text) : scal_query_call(name_of, NULL);
    size_t count = 0;
    switch (chore->query) {
    case COUNT: return scal_query_count(source, expression, &options, &count);
    case FILTER: return scal_query_filter(source, expression, &options, created);
    case REMOVE: return scal_query_remove(source, expression, &options, &count);
    case UPDATE: return scal_query_update(source, expression, &options, &count);
    case MAP_VALUES: return scal_query_map(source, expression, &options, created);
    case TOTAL: return scal_query_total(source, aggregates, 2, &options, created);
    case GROUP: return scal_query_group(source, expression, aggregates, 2, &options, created);
    default: return scal_query_top(source, 3, expression, &options, created);
    }
}

static scal_container *make_rows(void) {
    scal_container *rows = make(HEAP, SCAL_VECTOR, scal_nil());
    for (int id = 0; id < ROWS; id++) {
        char odd_key[16];
        (void)snprintf(odd_key, sizeof odd_key, "key%d", id / 256 * (id % 7));
        assert_ok(
            scal_push(rows, FIELDS(TEXT("id"), INT(id), TEXT("name"), TEXT(LONG_TEXT), TEXT("at"),
                                   FIELDS(TEXT("x"), INT(id)), TEXT(odd_key), INT(0))));
    }
    return rows;
}

/* The first round has no failure, and gives what to expect. One refusal may be got over: a strip is
 * tried again one element at a time; the result must then be right all the same. */
static void sweep(const struct chore *chore, const scal_container *original, bool as_columns,
                  size_t refusals) {
    scal_container expected[3] = {0};
    for (size_t served = SIZE_MAX;; served++) {
        scal_container actual[3] = {0}; /* the source, and two results */
        scal_query_cache *cache = NULL;
        assert_ok(scal_copy(original, NULL, &actual[0]));
        scal_query_column columns[] = {{.name = NAME("id")}, {.name = NAME("name")}};
        for (size_t index = 0; as_columns && index < LENGTH(columns); index++) {
            columns[index].sequence = value_of(&actual[0], INT(index + 1)).as.container;
        }
        size_t refused = world.refusals;
        world_fail_after(served, refusals);
        scal_status status = scal_query_cache_create(world.heap, &cache);
        if (status == SCAL_OK) {
            status = run(chore,
                         as_columns ? scal_query_over_columns(columns, 2) : scal_query_over(actual),
                         cache, &actual[1]);
        }
        world_fail_after(SIZE_MAX, 0);
        scal_query_cache_free(cache);
        if (served == SIZE_MAX) {
            assert_ok(status);
            memcpy(expected, actual, sizeof actual);
            continue;
        }
        assert_true(status == SCAL_OK || status == SCAL_NO_MEMORY);
        assert_true(are_equal(&actual[0], status == SCAL_OK ? &expected[0] : original));
        for (size_t index = 1; index < LENGTH(actual); index++) {
            bool is_made = status == SCAL_OK && scal_check(&expected[index]) == SCAL_OK;
            assert_int_equal(scal_check(&actual[index]) == SCAL_OK, is_made);
            assert_true(!is_made || are_equal(&actual[index], &expected[index]));
        }
        bool is_done = world.refusals == refused;
        for (size_t index = 0; index < LENGTH(actual); index++) {
            scal_release(&actual[index]);
            if (is_done) {
                scal_release(&expected[index]);
            }
        }
        if (is_done) {
            assert_true(served > 2);
            return;
        }
    }
}

TEST(a_query_of_records_does_all_or_nothing) {
    const scal_container *rows = make_rows();
    for (size_t index = 0; index < LENGTH(chores); index++) {
        sweep(&chores[index], rows, false, 1);
        sweep(&chores[index], rows, false, SIZE_MAX);
    }
}

TEST(a_query_of_columns_does_all_or_nothing) {
    static const struct chore of_columns[] = {
        {FILTER, "id > 1", NULL},
        {TOP, "name", NULL},
        {UPDATE, "id, name = id + 1, id == 2 and $s or name", NULL},
        {MAP_VALUES, "@", NULL},
    };
    scal_container *ids = make_with(HEAP, SCAL_VECTOR, LIST(INT(1), INT(2), INT(3)),
                                    &(scal_options){.packing = SCAL_I16});
    scal_container *columns = make(
        HEAP, SCAL_VECTOR, LIST(scal_nested(ids), LIST(TEXT("a"), TEXT("b"), TEXT(LONG_TEXT))));
    for (size_t index = 0; index < LENGTH(of_columns); index++) {
        sweep(&of_columns[index], columns, true, SIZE_MAX);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_query_of_records_does_all_or_nothing),
        CASE(a_query_of_columns_does_all_or_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
