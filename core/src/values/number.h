/* Lua's rules for numbers. */
#ifndef SCAL_NUMBER_H
#define SCAL_NUMBER_H

#include "scal/value.h"

#include <math.h>

enum { NUMBER_TEXT_SIZE = 48 };

static inline bool value_is_number(const scal_value *value) {
    return value->type == SCAL_VALUE_INTEGER || value->type == SCAL_VALUE_FLOAT;
}

static inline bool value_is_nan(const scal_value *value) {
    return value->type == SCAL_VALUE_FLOAT && isnan(value->as.number);
}

static inline double value_as_float(const scal_value *value) {
    return value->type == SCAL_VALUE_INTEGER ? (double)value->as.integer : value->as.number;
}

static inline bool float_to_integer(double number, int64_t *integer) {
    if (!(number >= -0x1p63 && number < 0x1p63) || (double)(int64_t)number != number) {
        return false;
    }
    *integer = (int64_t)number;
    return true;
}

/* Turns a float that has an integer's value into that integer. */
static inline void number_normalize(scal_value *value) {
    int64_t integer = 0;
    if (value->type == SCAL_VALUE_FLOAT && float_to_integer(value->as.number, &integer)) {
        *value = scal_integer(integer);
    }
}

/* Integers wrap around; a float on either side makes a float. */
static inline scal_value number_add(const scal_value *left, const scal_value *right) {
    if (left->type == SCAL_VALUE_INTEGER && right->type == SCAL_VALUE_INTEGER) {
        return scal_integer((int64_t)((uint64_t)left->as.integer + (uint64_t)right->as.integer));
    }
    return scal_float(value_as_float(left) + value_as_float(right));
}

/* Negative, zero or positive, exactly, across both types. NaN comes after every other number. */
int number_compare(const scal_value *left, const scal_value *right);

/* Writes a number as Lua's tostring does. */
scal_string number_text(const scal_value *value, char text[NUMBER_TEXT_SIZE]);

#endif
