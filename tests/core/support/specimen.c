#include "support/specimen.h"

#include <stdlib.h>

enum { ELEMENT_COUNT = 128 };

static int64_t number_in(const scal_value *value) {
    return value->type == SCAL_VALUE_CONTAINER ? value_of(&value->as.container, INT(1)).as.integer
                                               : value->as.integer;
}

scal_status less_by_number(void *state, const scal_value *left, const scal_value *right,
                           bool *result) {
    (void)state;
    *result = number_in(left) < number_in(right);
    return SCAL_OK;
}

scal_status equal_by_number(void *state, const scal_value *left, const scal_value *right,
                            bool *result) {
    (void)state;
    *result = number_in(left) == number_in(right);
    return SCAL_OK;
}

scal_status hash_by_number(void *state, const scal_value *key, uint64_t *hash) {
    (void)state;
    *hash = (uint64_t)number_in(key);
    return SCAL_OK;
}

static const struct specimen specimens[] = {
    {SCAL_VECTOR, SEQUENCE | NESTS | RESERVES, {0}},
    {SCAL_VECTOR, SEQUENCE | RESERVES, {.packing = SCAL_I16}},
    {SCAL_VECTOR, SEQUENCE | RESERVES, {.packing = SCAL_F64}},
    {SCAL_DEQUE, SEQUENCE | NESTS | RESERVES | DOUBLE_ENDED, {0}},
    {SCAL_LIST, SEQUENCE | NESTS | DOUBLE_ENDED, {0}},
    {SCAL_BITVECTOR, SEQUENCE | RESERVES, {0}},
    {SCAL_STRING, SEQUENCE | RESERVES, {0}},
    {SCAL_PAIR, FIXED | NESTS, {0}},
    {SCAL_TUPLE, FIXED | NESTS, {0}},
    {SCAL_MAP, MAP | SORTED | NESTS, {0}},
    {SCAL_MAP, MAP | SORTED | NESTS, {.less = less_by_number}},
    {SCAL_MULTIMAP, MAP | SORTED | MULTI | NESTS, {0}},
    {SCAL_SET, SET | SORTED | NESTS, {0}},
    {SCAL_MULTISET, SET | SORTED | MULTI | NESTS, {.descending = true}},
    {SCAL_UNORDERED_MAP, MAP | HASHED | NESTS | RESERVES, {0}},
    {SCAL_UNORDERED_MULTIMAP, MAP | HASHED | MULTI | NESTS | RESERVES, {0}},
    {SCAL_UNORDERED_SET, SET | HASHED | NESTS | RESERVES, {0}},
    {SCAL_UNORDERED_SET,
     SET | HASHED | NESTS | RESERVES,
     {.hash = hash_by_number, .equal = equal_by_number}},
    {SCAL_UNORDERED_MULTISET, SET | HASHED | MULTI | NESTS | RESERVES, {0}},
    {SCAL_STACK, ADAPTOR | NESTS | RESERVES, {0}},
    {SCAL_STACK, ADAPTOR | NESTS, {.over = SCAL_LIST}},
    {SCAL_QUEUE, ADAPTOR | NESTS | RESERVES, {0}},
    {SCAL_PRIORITY_QUEUE, ADAPTOR | NESTS | RESERVES, {0}},
    {SCAL_PRIORITY_QUEUE, ADAPTOR | NESTS | RESERVES, {.over = SCAL_DEQUE, .less = less_by_number}},
};

const struct specimen *specimen_after(const struct specimen *previous, unsigned traits) {
    size_t index = previous != NULL ? (size_t)(previous - specimens) + 1 : 0;
    while (index < LENGTH(specimens) && (specimens[index].traits & traits) == 0) {
        index++;
    }
    return index < LENGTH(specimens) ? &specimens[index] : NULL;
}

/* The tuples are made once, outside every world, so that they are in no test's figures. */
static scal_resource *heap;
static scal_container tuples[ELEMENT_COUNT];

static void release_tuples(void) {
    for (size_t number = 0; number < ELEMENT_COUNT; number++) {
        scal_release(&tuples[number]);
    }
    scal_resource_release(heap);
}

static const scal_container *tuple_for(size_t number) {
    static bool is_made[ELEMENT_COUNT];
    if (heap == NULL) {
        assert_ok(scal_heap_create(NULL, NULL, NULL, &heap));
        assert_int_equal(atexit(release_tuples), 0);
    }
    if (!is_made[number]) {
        scal_container inner;
        assert_ok(
            scal_create(IN(heap), SCAL_TUPLE, LIST(INT(number), TEXT(LONG_TEXT)), NULL, &inner));
        assert_ok(scal_create(IN(heap), SCAL_TUPLE,
                              LIST(INT(number), TEXT(LONG_TEXT), scal_nested(&inner)), NULL,
                              &tuples[number]));
        scal_release(&inner);
        is_made[number] = true;
    }
    return &tuples[number];
}

scal_value specimen_element(const struct specimen *specimen, size_t number) {
    assert_true(number < ELEMENT_COUNT);
    if ((specimen->traits & NESTS) != 0) {
        return scal_nested(tuple_for(number));
    }
    return specimen->kind == SCAL_BITVECTOR ? scal_boolean(number % 3 == 0) : INT(number);
}

scal_value specimen_table(const struct specimen *specimen, size_t first, size_t count) {
    static scal_value values[2 * ELEMENT_COUNT];
    size_t repeats = (specimen->traits & MAP) != 0 ? 2 : 1;
    count = specimen->kind == SCAL_PAIR ? 2 : count;
    for (size_t index = 0; index < count * repeats; index++) {
        values[index] = specimen_element(specimen, first + index / repeats);
    }
    return repeats == 2 ? scal_fields(values, count) : scal_list(values, count);
}

scal_container *specimen_make(const struct specimen *specimen, scal_allocator *allocator,
                              size_t first, size_t count) {
    return make_with(allocator, specimen->kind, specimen_table(specimen, first, count),
                     &specimen->options);
}

scal_status specimen_add(const struct specimen *specimen, const scal_container *container,
                         size_t number) {
    scal_value element = specimen_element(specimen, number);
    if ((specimen->traits & MAP) != 0) {
        return scal_put(container, element, element);
    }
    return (specimen->traits & SET) != 0 ? scal_add(container, element, NULL)
                                         : scal_push(container, element);
}
