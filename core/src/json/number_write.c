/* The shortest digits of a float come from Giulietti's Schubfach method. The numbers that read back
 * as one float form an interval. Scaled by the right power of ten, that interval holds at least one
 * integer and at most one multiple of ten, so there are just four candidates. */
#include "json/number_write.h"

#include "support/support.h"
#include "json/powers.h"

enum {
    FLOAT_DIGITS = 17,
    /* Outside these, counted as the digits before the point, a float gets an exponent. */
    LEAST_PLAIN_POINT = -3,
    GREATEST_PLAIN_POINT = 16
};

#define TEN_TO_8 UINT64_C(100000000)
#define TEN_TO_16 (TEN_TO_8 * TEN_TO_8)

/* digits * 10^power */
struct decimal {
    uint64_t digits;
    int power;
};

/* The eight digits of a number below 10^8, each a byte from 0 to 9. Each step divides every group
 * in the word at once, by multiplying with a reciprocal. */
static inline uint64_t split_digits(uint64_t number) {
    uint64_t fours = number / 10000 | (number % 10000) << 32;
    uint64_t hundreds = (fours * 10486) >> 20 & UINT64_C(0x0000007F0000007F);
    uint64_t twos = hundreds | (fours - hundreds * 100) << 16;
    uint64_t tens = (twos * 103) >> 10 & UINT64_C(0x000F000F000F000F);
    return tens | (twos - tens * 10) << 8;
}

static inline char *write_eight(char *out, uint64_t number) {
    word_store(out, split_digits(number) | EVERY_BYTE('0'));
    return out + 8;
}

static inline char *write_up_to_eight(char *out, uint64_t number) {
    uint64_t word = split_digits(number);
    unsigned zeros = lowest_bit(word | UINT64_C(1) << 56) / 8;
    word_store(out, (word | EVERY_BYTE('0')) >> (8 * zeros));
    return out + 8 - zeros;
}

char *write_integer(char *out, int64_t integer) {
    uint64_t number = integer < 0 ? 0 - (uint64_t)integer : (uint64_t)integer;
    *out = '-';
    out += integer < 0;
    if (number < TEN_TO_8) {
        return write_up_to_eight(out, number);
    }
    if (number < TEN_TO_16) {
        out = write_up_to_eight(out, number / TEN_TO_8);
    } else {
        out = write_up_to_eight(out, number / TEN_TO_16);
        out = write_eight(out, number / TEN_TO_8 % TEN_TO_8);
    }
    return write_eight(out, number % TEN_TO_8);
}

/* The whole part of a product, made odd if there was a fraction: it then compares with any even
 * number as the exact product would. */
static inline uint64_t scale_to_odd(struct wide factor, uint64_t number) {
    struct wide product = wide_multiply(factor, number);
    return product.high | (product.low > 1);
}

/* `bits` are those of a float above zero. */
static inline struct decimal shortest_decimal(uint64_t bits) {
    const struct binary binary = binary_of(bits);
    /* Below a power of two, floats are twice as dense. */
    const bool is_lopsided =
        binary.significand == UINT64_C(1) << FRACTION_BITS && bits >> FRACTION_BITS > 1;
    /* The greatest power of ten that the interval is as wide as. The constants are the logarithms
     * of 2 and 4/3. */
    const int power = floor_shift(binary.exponent * 1262611 - (is_lopsided ? 524031 : 0), 22);
    struct wide factor = powers_of_ten[-power - LEAST_POWER];
    factor.low += power > 0 || -power > GREATEST_EXACT_POWER; /* rounds up, and never carries */
    const int shift = binary.exponent + power_binary_exponent(-power) + 1;

    /* These three count quarters. A tie reads as the even float, so only that one has its ends. */
    const uint64_t quarters = 4 * binary.significand;
    const uint64_t is_odd = binary.significand % 2;
    const uint64_t lower = scale_to_odd(factor, (quarters - 2 + is_lopsided) << shift) + is_odd;
    const uint64_t upper = scale_to_odd(factor, (quarters + 2) << shift) - is_odd;
    const uint64_t exact = scale_to_odd(factor, quarters << shift);

    const uint64_t ones = exact / 4;
    const uint64_t tens = ones / 10 * 10;
    const bool has_tens_below = lower <= 4 * tens;
    const bool has_tens_above = 4 * (tens + 10) <= upper;
    const bool has_below = lower <= 4 * ones;
    const bool has_above = 4 * (ones + 1) <= upper;
    const bool is_nearer_above = exact + ones % 2 > 4 * ones + 2;
    const uint64_t by_tens = has_tens_above ? tens + 10 : tens;
    const uint64_t by_ones = ones + (has_above && (!has_below || is_nearer_above));
    const bool is_shorter = has_tens_below != has_tens_above && ones >= 10;
    return (struct decimal){is_shorter ? by_tens : by_ones, power};
}

/* Writes FLOAT_DIGITS digits, and returns how many there are before the zeros at their end. */
static inline int write_all_digits(char *out, uint64_t digits) {
    uint64_t middle = split_digits(digits / TEN_TO_8 % TEN_TO_8);
    uint64_t last = split_digits(digits % TEN_TO_8);
    out[0] = (char)('0' + digits / TEN_TO_16);
    word_store(out + 1, middle | EVERY_BYTE('0'));
    word_store(out + 9, last | EVERY_BYTE('0'));
    if (last != 0) {
        return FLOAT_DIGITS - (int)word_leading_zeros(last) / 8;
    }
    return middle != 0 ? 9 - (int)word_leading_zeros(middle) / 8 : 1;
}

char *write_float(char *out, double number) {
    uint64_t bits = 0;
    memcpy(&bits, &number, sizeof bits);
    *out = '-';
    out += bits >> 63;
    bits &= INT64_MAX;
    if (bits == 0) {
        memcpy(out, "0.0", sizeof "0.0");
        return out + strlen("0.0");
    }
    struct decimal decimal = shortest_decimal(bits);
    while (decimal.digits < TEN_TO_16) {
        decimal.digits *= 10;
        decimal.power--;
    }
    /* Copies of a fixed length are quickest, so there is room to read past the digits. */
    char digits[2 * FLOAT_DIGITS] = "";
    const int count = write_all_digits(digits, decimal.digits);
    const int point = decimal.power + FLOAT_DIGITS;
    if (point >= LEAST_PLAIN_POINT && point <= 0) {
        memcpy(out, "0.000", sizeof "0.000");
        memcpy(out + 2 - point, digits, FLOAT_DIGITS);
        return out + 2 - point + count;
    }
    const bool is_plain = point > 0 && point <= GREATEST_PLAIN_POINT;
    const int whole = is_plain ? point : 1;
    memcpy(out, digits, FLOAT_DIGITS - 1);
    out[whole] = '.';
    memcpy(out + whole + 1, digits + whole, FLOAT_DIGITS - 1);
    if (is_plain) {
        return out + 1 + (count > point ? count : point + 1);
    }
    out += count > 1 ? count + 1 : 1;
    *out++ = 'e';
    *out = '+';
    return write_integer(out + (point > 0), point - 1);
}
