/* Inputs that reach every way of sorting, and the order that a plain stable sort gives them. */
#ifndef SCAL_TEST_INPUTS_H
#define SCAL_TEST_INPUTS_H

#include "support/support.h"

enum input {
    ANY_INTEGERS,
    FEW_INTEGERS,
    RISING_INTEGERS,
    FALLING_INTEGERS,
    INTEGERS_OF_EVERY_LENGTH,
    PLAIN_FLOATS,
    FLOATS_WITH_TWINS, /* both zeros, and NaNs that differ */
    MIXED_NUMBERS,
    HUGE_MIXED_NUMBERS, /* integers that no float can tell apart */
    SHORT_STRINGS,
    PREFIXED_STRINGS,
    STRINGS_OF_ZEROS, /* each a prefix of the longer ones */
    BOOLEANS,
    MOSTLY_NUMBERS,
    MOSTLY_STRINGS,
    INPUT_COUNT
};

enum { MOST_VALUES = 5000 };

/* The same values at each call, good until the next. */
const scal_value *values_of(enum input input, size_t count);

/* For each place in the sorted order, the index of its value. Good until the next call. */
const size_t *stable_order(const scal_value *values, size_t count, bool descending);

/* The default order, written without the library. */
int compare_plainly(const scal_value *left, const scal_value *right);
scal_status is_plainly_less(void *state, const scal_value *left, const scal_value *right,
                            bool *result);

/* Asserts that element i is `values[order[i]]`, bit for bit; or `values[i]` for a NULL order. */
void assert_arranged(const scal_container *sequence, const scal_value *values, const size_t *order,
                     size_t count);

/* A vector of records, each with one of the values under "key" and its index under "index". */
scal_container *make_records(scal_allocator *allocator, const scal_value *values, size_t count);

#endif
