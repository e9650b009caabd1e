/* Takes its input as an expression, and as an assignment, over untidy rows. Apart from running
 * clean,
 * - whole strips must give what one element at a time gives, where no types or shapes are mixed;
 * - the queries must agree with one another;
 * - a failure must change nothing, and no byte may be left. */
#include "scal/query.h"
#include "scal/scal.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define LENGTH(array) (sizeof(array) / sizeof((array)[0]))

#define REQUIRE(condition)                                                                         \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            (void)fprintf(stderr, "line %d: %s\n%s\n", __LINE__, #condition,                       \
                          scal_error_message());                                                   \
            abort();                                                                               \
        }                                                                                          \
    } while (0)

enum { ROWS = 12, LARGEST_HEAP = 8 << 20 };

static void make_rows(scal_allocator *allocator, bool are_mixed, scal_container *rows) {
    const scal_value odd[] = {scal_integer(INT64_MIN),
                              scal_float(-0.0),
                              scal_text("12"),
                              scal_boolean(false),
                              scal_pointer(NULL),
                              scal_float(0x1p63),
                              scal_text("A string that needs a block"),
                              scal_integer(INT64_MAX)};
    REQUIRE(scal_create(allocator, SCAL_VECTOR, scal_nil(), NULL, rows) == SCAL_OK);
    for (int row = 0; row < ROWS; row++) {
        const scal_value list[] = {scal_integer(row), odd[(row + 3) % LENGTH(odd)]};
        const scal_value user[] = {scal_text("i"), scal_integer((int64_t)row * row)};
        const scal_value fields[] = {
            scal_text("i"), scal_integer(row - 4),
            scal_text("f"), scal_float(row / 4.0 - 1),
            scal_text("n"), row % 2 == 0 ? scal_integer(row) : scal_float(row + 0.5),
            scal_text("s"), scal_bytes("Some Text Of Any Length", (size_t)row * 2),
            scal_text("m"), odd[row % LENGTH(odd)],
            scal_text("t"), scal_list(list, LENGTH(list)),
            scal_text("u"), scal_fields(user, 1),
            scal_text("o"), scal_integer(row)};
        size_t count = LENGTH(fields) / 2 - (are_mixed ? (size_t)row % 3 : 0);
        REQUIRE(scal_push(rows, scal_fields(fields, count)) == SCAL_OK);
    }
}

/* Tells integers from floats, and takes any two NaNs for the same. A NaN's text has a sign that
 * depends on the order in which the compiler put two operands, so strings that have one pass. */
static bool are_same(const scal_value *left, const scal_value *right) {
    if (left->type != right->type) {
        return false;
    }
    switch (left->type) {
    case SCAL_VALUE_BOOLEAN: return left->as.boolean == right->as.boolean;
    case SCAL_VALUE_INTEGER: return left->as.integer == right->as.integer;
    case SCAL_VALUE_FLOAT:
        return left->as.integer == right->as.integer ||
               (isnan(left->as.number) && isnan(right->as.number));
    case SCAL_VALUE_STRING:
        return strstr(left->as.string.bytes, "nan") != NULL ||
               (left->as.string.length == right->as.string.length &&
                memcmp(left->as.string.bytes, right->as.string.bytes, left->as.string.length) == 0);
    case SCAL_VALUE_CONTAINER: break;
    default: return true;
    }
    size_t sizes[2];
    scal_iterator walk;
    scal_entry entry;
    REQUIRE(scal_size(&left->as.container, &sizes[0]) == SCAL_OK &&
            scal_size(&right->as.container, &sizes[1]) == SCAL_OK &&
            scal_iterate(&left->as.container, &walk) == SCAL_OK);
    bool is_same = sizes[0] == sizes[1];
    while (is_same && scal_next(&left->as.container, &walk, &entry) == SCAL_OK &&
           entry.key.type != SCAL_VALUE_NIL) {
        scal_value other;
        REQUIRE(scal_get(&right->as.container, entry.key, &other) == SCAL_OK);
        is_same = are_same(&entry.value, &other);
    }
    return is_same;
}

static bool hold_the_same(const scal_container *left, const scal_container *right) {
    const scal_value values[] = {scal_nested(left), scal_nested(right)};
    return are_same(&values[0], &values[1]);
}

/* As `where`, it has a scan take one element at a time. */
static scal_status always(void *state, const scal_value *element, scal_value *result) {
    (void)state, (void)element;
    *result = scal_boolean(true);
    return SCAL_OK;
}

static void try_expression(const scal_container *rows, scal_query_expression expression,
                           const scal_query_options *options) {
    scal_query_source source = scal_query_over(rows);
    scal_query_options singly = *options;
    singly.where = scal_query_call(always, NULL);
    const scal_query_aggregate size = {{"n", 1}, {"count()", 7}};
    scal_container results[5] = {0};
    scal_status mapped = scal_query_map(source, expression, options, &results[0]);
    scal_status mapped_singly = scal_query_map(source, expression, &singly, &results[1]);
    REQUIRE(mapped == mapped_singly || mapped == SCAL_NO_MEMORY || mapped_singly == SCAL_NO_MEMORY);
    REQUIRE(mapped != SCAL_OK || mapped_singly != SCAL_OK ||
            hold_the_same(&results[0], &results[1]));
    (void)scal_query_group(source, expression, &size, 1, options, &results[2]);
    (void)scal_query_top(source, 3, expression, options, &results[3]);

    size_t counts[3] = {0};
    if (scal_query_count(source, expression, &singly, &counts[0]) == SCAL_OK &&
        scal_query_filter(source, expression, options, &results[4]) == SCAL_OK &&
        scal_query_remove(source, expression, options, &counts[1]) == SCAL_OK) {
        REQUIRE(scal_size(&results[4], &counts[2]) == SCAL_OK);
        REQUIRE(counts[0] == counts[1] && counts[0] == counts[2]);
    }
    for (size_t index = 0; index < LENGTH(results); index++) {
        scal_release(&results[index]);
    }
}

static void try_text(scal_resource *heap, bool are_mixed, scal_string text) {
    const scal_value table[] = {scal_text("i"), scal_text("f")};
    const scal_value with[] = {scal_text("a"), scal_integer(3), scal_text("b"),
                               scal_list(table, 2)};
    const scal_query_options options = {.with = scal_fields(with, 2)};
    const scal_query_expression expression = {.text = text};
    const scal_query_aggregate aggregate = {{"it", 2}, text};
    scal_container rows[2];
    scal_container total = {0};
    make_rows(scal_resource_allocator(heap), are_mixed, &rows[0]);
    make_rows(scal_resource_allocator(heap), are_mixed, &rows[1]);
    if (scal_query_update(scal_query_over(&rows[0]), expression, &options, NULL) != SCAL_OK) {
        REQUIRE(hold_the_same(&rows[0], &rows[1]));
    }
    (void)scal_query_total(scal_query_over(&rows[1]), &aggregate, 1, &options, &total);
    try_expression(&rows[1], expression, &options);
    scal_release(&total);
    scal_release(&rows[0]);
    scal_release(&rows[1]);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    scal_resource *heap = NULL;
    scal_stats stats;
    REQUIRE(scal_heap_create(NULL, NULL, &(scal_resource_options){.limit = LARGEST_HEAP}, &heap) ==
            SCAL_OK);
    try_text(heap, size % 2 != 0, (scal_string){(const char *)bytes, size});
    REQUIRE(scal_resource_stats(heap, &stats) == SCAL_OK && stats.used == 0);
    scal_resource_release(heap);
    return 0;
}
