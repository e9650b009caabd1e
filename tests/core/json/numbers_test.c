/* Numbers both ways, against the C library. SCAL_NUMBER_ROUNDS sets how many random ones. */
#include "support/check.h"
#include "support/world.h"
#include "json/number_read.h"
#include "json/number_write.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static uint64_t seed = 1;

static size_t rounds(void) {
    const char *setting = getenv("SCAL_NUMBER_ROUNDS");
    return setting != NULL ? (size_t)strtoull(setting, NULL, 10) : 20000;
}

static uint64_t random_bits(void) {
    uint64_t bits = 0;
    for (int part = 0; part < 4; part++) {
        bits = bits << 16 | random_below(&seed, 1 << 16);
    }
    return bits;
}

static double float_of(uint64_t bits) {
    const struct slot slot = slot_make(TAG_FLOAT, bits);
    return slot_float(&slot);
}

/* `text` has a point or an exponent. */
static void check_reading(const char *text) {
    const char *stop = text;
    struct slot slot = slot_nil();
    const enum number_fault fault = number_read(&stop, text + strlen(text), &slot);
    const struct slot expected = slot_of_float(strtod(text, NULL));
    if (isinf(slot_float(&expected))
            ? fault != NUMBER_IS_TOO_LARGE
            : fault != NUMBER_IS_SOUND || *stop != '\0' || !slots_identical(&slot, &expected)) {
        fail_msg("%s reads as %.17g", text, slot_float(&slot));
    }
}

static const char *text_of(double number) {
    static char text[NUMBER_ROOM];
    *write_float(text, number) = '\0';
    return text;
}

/* Copies the digits from the first to the last that is not 0, and counts them. */
static int significant_digits(const char *text, char *digits) {
    int count = 0;
    for (; *text != '\0' && *text != 'e'; text++) {
        if (is_digit(*text) && (count != 0 || *text != '0')) {
            digits[count++] = *text;
        }
    }
    while (count != 0 && digits[count - 1] == '0') {
        count--;
    }
    digits[count] = '\0';
    return count;
}

/* The text reads back, no shorter one does, and none as short is nearer. */
static void check_writing(double number) {
    const char *text = text_of(number);
    char digits[NUMBER_ROOM];
    char rival[NUMBER_ROOM];
    char rival_digits[NUMBER_ROOM];
    const int count = significant_digits(text, digits);
    bool is_right = strtod(text, NULL) == number && strpbrk(text, ".e") != NULL;
    if (count > 1) {
        (void)snprintf(rival, sizeof rival, "%.*e", (count - 2) % 17, number);
        is_right = is_right && strtod(rival, NULL) != number;
    }
    (void)snprintf(rival, sizeof rival, "%.*e", (count - 1) % 17, number);
    (void)significant_digits(rival, rival_digits);
    if (!is_right || (strtod(rival, NULL) == number && strcmp(digits, rival_digits) != 0)) {
        fail_msg("%.17g is written as %s", number, text);
    }
    check_reading(text);
}

TEST(floats_look_as_people_write_them) {
    static const char *const texts[] = {"0.0",
                                        "-0.0",
                                        "3.0",
                                        "69.01",
                                        "0.1",
                                        "0.0001",
                                        "1e-5",
                                        "-1.5e-7",
                                        "100.0",
                                        "1e+16",
                                        "1.25e+16",
                                        "1e+23",
                                        "5e-324",
                                        "1e-323",
                                        "1000000000000000.0",
                                        "9007199254740992.0",
                                        "1.7976931348623157e+308",
                                        "2.2250738585072014e-308"};
    for (size_t index = 0; index < LENGTH(texts); index++) {
        assert_string_equal(text_of(strtod(texts[index], NULL)), texts[index]);
    }
}

TEST(every_power_of_two_and_its_neighbours) {
    for (uint64_t field = 1; field < 0x7FF; field++) {
        check_writing(float_of(field));
        for (uint64_t offset = 0; offset < 3; offset++) {
            check_writing(float_of((field << FRACTION_BITS) - 1 + offset));
        }
    }
}

TEST(every_power_of_ten) {
    for (int power = -400; power <= 400; power++) {
        char text[64];
        (void)snprintf(text, sizeof text, "1e%d", power);
        check_reading(text);
        if (isnormal(strtod(text, NULL))) {
            check_writing(strtod(text, NULL));
        }
        (void)snprintf(text, sizeof text, "9999999999999999999e%d", power);
        check_reading(text);
    }
}

TEST(random_floats) {
    for (size_t round = rounds(); round > 0; round--) {
        const double number = float_of(random_bits() % INFINITY_BITS);
        check_writing(round % 2 != 0 ? number : -number);
        check_writing((double)(1 + random_below(&seed, 1000000)) / 100);
        check_writing(ldexp((double)(random_bits() >> 11 | 1), -(int)random_below(&seed, 70)));
    }
}

TEST(random_digits) {
    for (size_t round = rounds(); round > 0; round--) {
        char text[64];
        const size_t count = 2 + random_below(&seed, 30);
        const size_t point = 1 + random_below(&seed, count - 1);
        for (size_t index = 0; index <= count; index++) {
            const bool may_be_zero = index != 0 || point == 1;
            text[index] = (char)('9' - random_below(&seed, may_be_zero ? 10 : 9));
        }
        text[point] = '.';
        text[count + 1] = '\0';
        check_reading(text);
        (void)snprintf(text + count + 1, 16, "E%d", (int)random_below(&seed, 700) - 360);
        check_reading(text);
    }
}

/* The hardest to read. Where long double is no wider than double, these are just long. */
static void check_midpoint(uint64_t bits) {
    enum { DIGITS = 900 };
    char text[DIGITS + 16];
    const long double midpoint = ((long double)float_of(bits) + float_of(bits + 1)) / 2;
    (void)snprintf(text, sizeof text, "%.*Le", DIGITS, midpoint);
    check_reading(text);
    text[DIGITS + 1] = '1';
    check_reading(text);
    (void)snprintf(text, sizeof text, "%.*Le", 15 + (int)random_below(&seed, 30), midpoint);
    check_reading(text);
}

TEST(midpoints_between_floats) {
    check_midpoint(0);
    for (size_t round = rounds() / 20; round > 0; round--) {
        check_midpoint(random_bits() % (INFINITY_BITS - 1));
        check_midpoint(random_bits() >> (12 + random_below(&seed, 52)));
        check_midpoint(((uint64_t)(EXPONENT_BIAS + 50) << FRACTION_BITS) + (random_bits() >> 8));
    }
    static const char *const texts[] = {"1.7976931348623158079e308",  "1.7976931348623158080e308",
                                        "2.4703282292062327e-324",    "2.4703282292062328e-324",
                                        "0.000e99999999999999999999", "1e-99999999999999999999",
                                        "1e99999999999999999999",     "0.00000000000000000000000"};
    for (size_t index = 0; index < LENGTH(texts); index++) {
        check_reading(texts[index]);
    }
}

TEST(integers_of_each_length) {
    for (size_t round = rounds(); round > 0; round--) {
        const int64_t size = (int64_t)(random_bits() >> (1 + round % 63));
        const int64_t integer = round % 2 != 0 ? size : -size;
        char text[NUMBER_ROOM];
        char expected[NUMBER_ROOM];
        *write_integer(text, integer) = '\0';
        (void)snprintf(expected, sizeof expected, "%" PRId64, integer);
        assert_string_equal(text, expected);
        const char *stop = text;
        struct slot slot = slot_nil();
        assert_int_equal(number_read(&stop, text + strlen(text) + 1, &slot), NUMBER_IS_SOUND);
        assert_true(slot_tag(&slot) == TAG_INTEGER && slot_integer(&slot) == integer);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(floats_look_as_people_write_them),
        CASE(every_power_of_two_and_its_neighbours),
        CASE(every_power_of_ten),
        CASE(random_floats),
        CASE(random_digits),
        CASE(midpoints_between_floats),
        CASE(integers_of_each_length),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
