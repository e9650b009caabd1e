/* What each operator and function means, for one element and values of any type. This is the
 * definition; lane_loops.h only gets the same results sooner. */
#ifndef SCAL_QUERY_OPERATORS_H
#define SCAL_QUERY_OPERATORS_H

#include "query/evaluation/scratch.h"
#include "query/language/program.h"

#include <math.h>

enum { OPERANDS_MAX = 3 };

struct application {
    enum opcode opcode;
    struct scratch *scratch; /* for a result that needs memory */
    scal_value operands[OPERANDS_MAX];
    scal_string texts[OPERANDS_MAX]; /* of the operands, for messages */
};

/* For any opcode from OP_NEGATE on, but OP_INDEX, OP_NOT and OP_DEFAULT. */
scal_status operator_apply(const struct application *application, struct lane *result);

/* The part of that which is about strings. */
scal_status string_operator_apply(const struct application *application, struct lane *result);

/* Fails with "'+' needs a number, but hp is nil". */
COLD scal_status operand_refuse(const struct application *application, size_t index,
                                const char *wanted);

scal_status operand_as_integer(const struct application *application, size_t index,
                               int64_t *integer);

/* "a number", "null": what a value is, for messages. */
const char *operand_phrase(const scal_value *value);

/* Division rounds towards minus infinity, so a remainder has the sign of the divisor, which is not
 * 0. For -1, C's own operators could overflow. */
static inline int64_t integer_floor_divide(int64_t left, int64_t right) {
    if (right == -1) {
        return (int64_t)(0 - (uint64_t)left);
    }
    return left / right - (left % right != 0 && (left < 0) != (right < 0));
}

static inline int64_t integer_modulo(int64_t left, int64_t right) {
    int64_t remainder = right != -1 ? left % right : 0;
    return remainder != 0 && (remainder < 0) != (right < 0) ? remainder + right : remainder;
}

static inline double float_modulo(double left, double right) {
    double remainder = fmod(left, right);
    return (remainder > 0 && right < 0) || (remainder < 0 && right > 0) ? remainder + right
                                                                        : remainder;
}

static inline double float_power(double base, double exponent) {
    return exponent == 2 ? base * base : pow(base, exponent);
}

/* Shifts in zeros, to the right if `count` is negative as a signed number. */
static inline uint64_t integer_shift_left(uint64_t bits, uint64_t count) {
    if (count < 64) {
        return bits << count;
    }
    return 0 - count < 64 ? bits >> (0 - count) : 0;
}

#endif
