/* From the text of a number to an integer, or to the nearest float. The locale and the processor's
 * rounding mode play no part.
 *
 * A float is its first 19 digits times a power of ten, taken to 128 bits (the method of Eisel and
 * Lemire). That settles the rounding unless the result is next to the midpoint of two floats; then
 * all the digits are compared with that midpoint exactly. */
#ifndef SCAL_JSON_NUMBER_READ_H
#define SCAL_JSON_NUMBER_READ_H

#include "values/slot.h"
#include "json/powers.h"

enum number_fault {
    NUMBER_IS_SOUND,
    NUMBER_LACKS_DIGIT,
    NUMBER_HAS_LEADING_ZERO,
    NUMBER_IS_TOO_LARGE
};

enum { WORD_DIGITS = 19 }; /* so many always fit in 64 bits */

#define INFINITY_BITS (UINT64_C(0x7FF) << FRACTION_BITS)

static inline bool is_digit(int byte) { return byte >= '0' && byte <= '9'; }

static inline bool can_be_in_number(int byte) {
    return is_digit(byte) || byte == '.' || byte == '-' || byte == '+' || byte == 'e' ||
           byte == 'E';
}

/* The value of eight digits, each a byte from 0 to 9. Each step joins neighbouring groups. */
static inline uint64_t join_digits(uint64_t word) {
    word = (word * (10 << 8 | 1)) >> 8 & UINT64_C(0x00FF00FF00FF00FF);
    word = (word * (100 << 16 | 1)) >> 16 & UINT64_C(0x0000FFFF0000FFFF);
    return (word * (UINT64_C(10000) << 32 | 1)) >> 32;
}

/* Appends a run of digits to `value`, which may wrap around, and returns where the run ends. */
static ALWAYS_INLINE const char *read_digits(const char *next, const char *end, uint64_t *value) {
    static const uint32_t scales[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000};
    for (; LIKELY(end - next >= 8); next += 8) {
        uint64_t word = word_load(next) ^ EVERY_BYTE('0');
        uint64_t others = ((word + EVERY_BYTE(0x80 - 10)) | word) & EVERY_BYTE(0x80);
        if (others != 0) {
            unsigned count = lowest_bit(others) / 8;
            *value = *value * scales[count] + join_digits(word << 8 << (56 - 8 * count));
            return next + count;
        }
        *value = *value * 100000000 + join_digits(word);
    }
    for (; next != end && is_digit(*next); next++) {
        *value = *value * 10 + (uint64_t)(*next - '0');
    }
    return next;
}

/* Sets `bits` to those of the float nearest to digits * 10^power; INFINITY_BITS or more is too
 * large. `is_cut` says that more digits follow the 19. Returns false if it cannot tell, and then
 * the answer is `bits` or the next. */
static ALWAYS_INLINE bool round_quickly(uint64_t digits, int64_t power, bool is_cut,
                                        uint64_t *bits) {
    if (UNLIKELY(digits == 0 || power < LEAST_POWER || power > GREATEST_POWER)) {
        *bits = digits == 0 || power < 0 ? 0 : INFINITY_BITS;
        return true;
    }
    int shift = (int)word_leading_zeros(digits);
    struct wide product = wide_multiply(powers_of_ten[power - LEAST_POWER], digits << shift);
    int top = (int)(product.high >> 63);
    int field = power_binary_exponent((int)power) - shift + 63 + top + EXPONENT_BIAS;
    int dropped = 62 + top - FRACTION_BITS;
    if (UNLIKELY(field < 1)) {
        dropped += 1 - field;
        field = 1;
        if (dropped > 63) {
            *bits = 0;
            return false;
        }
    }
    /* The significand's own highest bit adds the 1 back. */
    *bits = ((uint64_t)(field - 1) << FRACTION_BITS) + (product.high >> dropped);
    uint64_t half = UINT64_C(1) << (dropped - 1);
    uint64_t rest = product.high & (2 * half - 1);
    /* The product is too small by less than 2 in its low word, and cut digits can add 16 in its
     * high word. */
    if (UNLIKELY(is_cut ? half - rest <= 17 : half - rest <= 1 && product.low + 2 <= 2)) {
        return false;
    }
    *bits += rest >= half;
    return true;
}

/* As round_quickly(), always with an answer, for any number of digits. There may be a point among
 * them, which `power` has already allowed for. */
uint64_t round_exactly(const char *digits, const char *end, int64_t power);

/* Adds the exponent that follows the 'e' at `*next` to `power`. False if it has no digit. */
bool read_exponent(const char **next, const char *end, int64_t *power);

/* Reads the number at `*text`, which is before `end`, and leaves `*text` after it or at a fault. */
static ALWAYS_INLINE enum number_fault number_read(const char **text, const char *end,
                                                   struct slot *slot) {
    const bool is_negative = **text == '-';
    const char *const first = *text + is_negative;
    uint64_t digits = 0;
    const char *next = read_digits(first, end, &digits);
    size_t count = (size_t)(next - first);
    if (UNLIKELY(count == 0 || (*first == '0' && count > 1))) {
        *text = first + (count != 0);
        return count == 0 ? NUMBER_LACKS_DIGIT : NUMBER_HAS_LEADING_ZERO;
    }
    int64_t power = 0;
    if (next != end && *next == '.') {
        const char *fraction = next + 1;
        next = read_digits(fraction, end, &digits);
        power = fraction - next;
        count += (size_t)-power;
        if (UNLIKELY(power == 0)) {
            *text = next;
            return NUMBER_LACKS_DIGIT;
        }
    }
    *text = next;
    if (UNLIKELY(next != end && (*next == 'e' || *next == 'E'))) {
        const char *after = next;
        int64_t scaled = power;
        bool has_digit = read_exponent(&after, end, &scaled);
        *text = after;
        power = scaled;
        if (!has_digit) {
            return NUMBER_LACKS_DIGIT;
        }
    } else if (power == 0 && count <= WORD_DIGITS && digits - is_negative <= INT64_MAX) {
        /* -0 has wrapped around in that test, and goes on to be a float. */
        *slot = slot_make(TAG_INTEGER, is_negative ? 0 - digits : digits);
        return NUMBER_IS_SOUND;
    }
    uint64_t bits = 0;
    if (UNLIKELY(count > WORD_DIGITS || !round_quickly(digits, power, false, &bits))) {
        bits = round_exactly(first, next, power);
    }
    *slot = slot_make(TAG_FLOAT, bits | (uint64_t)is_negative << 63);
    return LIKELY(bits < INFINITY_BITS) ? NUMBER_IS_SOUND : NUMBER_IS_TOO_LARGE;
}

#endif
