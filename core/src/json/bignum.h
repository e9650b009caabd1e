/* Unsigned integers of up to 3072 bits, for the rare float that 128 bits cannot round, and for the
 * program that writes the table of powers. */
#ifndef SCAL_JSON_BIGNUM_H
#define SCAL_JSON_BIGNUM_H

#include <stddef.h>
#include <stdint.h>

enum { BIGNUM_LIMBS = 96, LIMB_BITS = 32 };

struct bignum {
    size_t count;                 /* the highest of them is not 0 */
    uint32_t limbs[BIGNUM_LIMBS]; /* lowest first */
};

static inline struct bignum bignum_of(uint64_t value) {
    struct bignum number = {.count = 0};
    for (; value != 0; value >>= LIMB_BITS) {
        number.limbs[number.count++] = (uint32_t)value;
    }
    return number;
}

/* The result must fit. */
static inline void bignum_multiply_add(struct bignum *number, uint32_t factor, uint32_t addend) {
    uint64_t carry = addend;
    for (size_t index = 0; index < number->count; index++) {
        carry += (uint64_t)number->limbs[index] * factor;
        number->limbs[index] = (uint32_t)carry;
        carry >>= LIMB_BITS;
    }
    if (carry != 0) {
        number->limbs[number->count++] = (uint32_t)carry;
    }
}

/* Multiplies by `base` to the power of `exponent`, if that is positive. */
static inline void bignum_scale(struct bignum *number, uint32_t base, int64_t exponent) {
    while (exponent > 0) {
        uint32_t factor = 1;
        for (; exponent > 0 && factor <= UINT32_MAX / base; exponent--) {
            factor *= base;
        }
        bignum_multiply_add(number, factor, 0);
    }
}

/* Negative, zero or positive. */
static inline int bignum_compare(const struct bignum *left, const struct bignum *right) {
    if (left->count != right->count) {
        return left->count < right->count ? -1 : 1;
    }
    for (size_t index = left->count; index-- > 0;) {
        if (left->limbs[index] != right->limbs[index]) {
            return left->limbs[index] < right->limbs[index] ? -1 : 1;
        }
    }
    return 0;
}

#endif
