/* Powers of ten as binary floating point, for reading and for writing floats. The build generates
 * the table with core/tools/write_powers.c. */
#ifndef SCAL_JSON_POWERS_H
#define SCAL_JSON_POWERS_H

#include "json/words.h"

enum {
    LEAST_POWER = -342,
    GREATEST_POWER = 324,
    GREATEST_EXACT_POWER = 55, /* 5^55 is the last to fit in 128 bits */
    /* The parts of a double. */
    FRACTION_BITS = 52,
    EXPONENT_BIAS = 1023
};

/* The highest 128 bits of each power, rounded down. */
extern const struct wide powers_of_ten[GREATEST_POWER - LEAST_POWER + 1];

/* Divides by 2^shift and rounds down, without shifting a negative number. */
static inline int floor_shift(int number, int shift) {
    return number >= 0 ? number >> shift : ~(~number >> shift);
}

/* The place of the highest bit of 10^power. */
static inline int power_binary_exponent(int power) { return floor_shift(power * 1741647, 19); }

/* A finite double without its sign is exactly significand * 2^exponent. */
struct binary {
    uint64_t significand;
    int exponent;
};

static inline struct binary binary_of(uint64_t bits) {
    int field = (int)(bits >> FRACTION_BITS);
    int above_least = field != 0 ? field - 1 : 0;
    return (struct binary){bits - ((uint64_t)above_least << FRACTION_BITS),
                           above_least + 1 - EXPONENT_BIAS - FRACTION_BITS};
}

#endif
