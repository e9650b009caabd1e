#include "values/number.h"

#include <inttypes.h>
#include <stdio.h>

static int compare_mixed(int64_t integer, double number) {
    if (isnan(number) || number >= 0x1p63) {
        return -1;
    }
    if (number < -0x1p63) {
        return 1;
    }
    int64_t whole = (int64_t)number;
    if (integer != whole) {
        return integer < whole ? -1 : 1;
    }
    return ((double)whole > number) - ((double)whole < number);
}

int number_compare(const scal_value *left, const scal_value *right) {
    if (left->type == SCAL_VALUE_INTEGER) {
        return right->type == SCAL_VALUE_INTEGER
                   ? (left->as.integer > right->as.integer) - (left->as.integer < right->as.integer)
                   : compare_mixed(left->as.integer, right->as.number);
    }
    if (right->type == SCAL_VALUE_INTEGER) {
        return -compare_mixed(right->as.integer, left->as.number);
    }
    if (value_is_nan(left) || value_is_nan(right)) {
        return value_is_nan(left) - value_is_nan(right);
    }
    return (left->as.number > right->as.number) - (left->as.number < right->as.number);
}

scal_string number_text(const scal_value *value, char text[NUMBER_TEXT_SIZE]) {
    if (value->type == SCAL_VALUE_INTEGER) {
        (void)snprintf(text, NUMBER_TEXT_SIZE, "%" PRId64, value->as.integer);
    } else {
        (void)snprintf(text, NUMBER_TEXT_SIZE, "%.14g", value->as.number);
        size_t digits = strspn(text, "-0123456789");
        if (text[digits] == '\0') {
            memcpy(text + digits, ".0", sizeof ".0");
        }
    }
    return (scal_string){text, strlen(text)};
}
