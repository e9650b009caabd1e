#include "json/number_read.h"

#include "json/bignum.h"

/* No midpoint of two floats has more digits, so later ones can only break a tie. */
enum { DECISIVE_DIGITS = 770 };

bool read_exponent(const char **next, const char *end, int64_t *power) {
    /* Past this no text is long enough for its digits to make up for the exponent. */
    const int64_t hopeless = INT64_MAX / 100;
    const char *at = *next + 1;
    bool is_negative = at != end && *at == '-';
    at += at != end && (*at == '-' || *at == '+');
    const char *first = at;
    int64_t exponent = 0;
    for (; at != end && is_digit(*at); at++) {
        exponent = exponent < hopeless ? exponent * 10 + (*at - '0') : exponent;
    }
    *power += is_negative ? -exponent : exponent;
    *next = at;
    return at != first;
}

/* Whether the number rounds to the float after `bits`, and not to `bits`. */
static bool rounds_up(const char *next, const char *end, int64_t power, uint64_t bits) {
    struct bignum number = bignum_of(0);
    size_t count = 0;
    bool has_more = false;
    for (; next != end; next++) {
        if (*next != '.' && count++ < DECISIVE_DIGITS) {
            bignum_multiply_add(&number, 10, (uint32_t)(*next - '0'));
        } else if (*next != '.') {
            has_more = has_more || *next != '0';
            power++;
        }
    }
    /* Both sides are scaled to integers, each by the factors that it would otherwise divide by. */
    struct binary below = binary_of(bits);
    struct bignum midpoint = bignum_of(2 * below.significand + 1);
    int64_t twos = power - (below.exponent - 1);
    bignum_scale(&number, 5, power);
    bignum_scale(&midpoint, 5, -power);
    bignum_scale(&number, 2, twos);
    bignum_scale(&midpoint, 2, -twos);
    int order = bignum_compare(&number, &midpoint);
    return order > 0 || (order == 0 && (has_more || bits % 2 != 0));
}

uint64_t round_exactly(const char *digits, const char *end, int64_t power) {
    while (digits != end && (*digits == '0' || *digits == '.')) {
        digits++;
    }
    uint64_t leading = 0;
    int64_t count = 0;
    for (const char *next = digits; next != end; next++) {
        if (*next != '.' && count++ < WORD_DIGITS) {
            leading = leading * 10 + (uint64_t)(*next - '0');
        }
    }
    int64_t cut = count > WORD_DIGITS ? count - WORD_DIGITS : 0;
    uint64_t bits = 0;
    if (round_quickly(leading, power + cut, cut != 0, &bits) || bits >= INFINITY_BITS) {
        return bits;
    }
    return bits + rounds_up(digits, end, power, bits);
}
