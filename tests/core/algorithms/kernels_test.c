/* Each instruction set that this processor has, against plain loops and against the others. */
#include "algorithms/kernels.h"
#include "containers/engines/array.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

/* Past two rounds of the widest lanes, so that every length of a remainder occurs. */
enum { LONGEST = 300 };

/* Numbers at an odd address, at the very end of their block. */
struct numbers {
    char *data;
    scal_packing packing;
    size_t count;
};

static unsigned next_random(void) {
    static uint64_t state = 1;
    state = state * UINT64_C(6364136223846793005) + 1;
    return (unsigned)(state >> 33);
}

static struct numbers random_numbers(scal_packing packing, size_t count) {
    size_t bytes = count * packing_width(packing);
    unsigned char *block = malloc(bytes + 1);
    assert_non_null(block);
    for (size_t index = 0; index <= bytes; index++) {
        block[index] = (unsigned char)next_random();
    }
    return (struct numbers){(char *)block + 1, packing, count};
}

static void free_numbers(struct numbers numbers) { free(numbers.data - 1); }

static void set_float(struct numbers numbers, size_t index, double number) {
    float narrow = (float)number;
    size_t width = packing_width(numbers.packing);
    memcpy(numbers.data + index * width, width == sizeof narrow ? (void *)&narrow : &number, width);
}

static scal_value number_at(struct numbers numbers, size_t index) {
    struct slot slot = packed_load(numbers.data, numbers.packing, index);
    return numbers.packing >= SCAL_F32 ? scal_float(slot_float(&slot))
                                       : scal_integer(slot_integer(&slot));
}

static void assert_same_bits(scal_value actual, scal_value expected) {
    assert_int_equal(actual.type, expected.type);
    assert_int_equal(actual.as.integer, expected.as.integer);
}

static bool beats(scal_value challenger, scal_value holder, bool greatest) {
    if (challenger.type == SCAL_VALUE_INTEGER) {
        return greatest ? challenger.as.integer > holder.as.integer
                        : challenger.as.integer < holder.as.integer;
    }
    if (isnan(holder.as.number)) {
        return !isnan(challenger.as.number);
    }
    return greatest ? challenger.as.number > holder.as.number
                    : challenger.as.number < holder.as.number;
}

static void check_extremes(const struct kernels *kernels, struct numbers numbers) {
    for (int greatest = 0; greatest < 2; greatest++) {
        scal_value best = number_at(numbers, 0);
        for (size_t index = 1; index < numbers.count; index++) {
            scal_value number = number_at(numbers, index);
            best = beats(number, best, greatest) ? number : best;
        }
        assert_same_bits(kernels->extreme(numbers.data, numbers.packing, numbers.count, greatest),
                         best);
    }
}

static scal_value sum_of(const struct kernels *kernels, struct numbers numbers) {
    return kernels->sum(numbers.data, numbers.packing, numbers.count);
}

static void integers_agree_with_a_loop(void **state) {
    for (scal_packing packing = SCAL_I8; packing < SCAL_F32; packing++) {
        for (size_t count = 1; count <= LONGEST; count++) {
            struct numbers numbers = random_numbers(packing, count);
            uint64_t sum = 0;
            for (size_t index = 0; index < count; index++) {
                sum += (uint64_t)number_at(numbers, index).as.integer;
            }
            assert_same_bits(sum_of(*state, numbers), scal_integer((int64_t)sum));
            check_extremes(*state, numbers);
            free_numbers(numbers);
        }
    }
}

/* Draws each number from `choices`, whose sums are exact in any order. */
static void check_floats(const struct kernels *kernels, const double *choices, size_t variety) {
    for (scal_packing packing = SCAL_F32; packing <= SCAL_F64; packing++) {
        for (size_t count = 1; count <= LONGEST; count++) {
            struct numbers numbers = random_numbers(packing, count);
            double sum = 0;
            for (size_t index = 0; index < count; index++) {
                double number = choices[next_random() % variety] * (next_random() % 1000 + 1);
                set_float(numbers, index, number);
                sum += number;
            }
            assert_same_bits(sum_of(kernels, numbers), scal_float(isnan(sum) ? NAN : sum));
            check_extremes(kernels, numbers);
            free_numbers(numbers);
        }
    }
}

static void floats_agree_with_a_loop(void **state) {
    check_floats(*state, (const double[]){0.25, -0.5, 3}, 3);
}

static void the_first_zero_wins(void **state) {
    check_floats(*state, (const double[]){0.0, -0.0, 1}, 3);
    check_floats(*state, (const double[]){0.0, -0.0, -1}, 3);
}

static void nans_count_only_when_alone(void **state) {
    check_floats(*state, (const double[]){NAN, -NAN, 1, -1}, 4);
    check_floats(*state, (const double[]){NAN, INFINITY}, 2);
    check_floats(*state, (const double[]){NAN, -INFINITY}, 2);
    check_floats(*state, (const double[]){NAN, -NAN}, 2);
    check_floats(*state, (const double[]){INFINITY, -INFINITY, 1}, 3);
}

static void bits_are_counted(void **state) {
    const struct kernels *kernels = *state;
    for (size_t count = 1; count <= LONGEST; count++) {
        struct numbers words = random_numbers(SCAL_I64, count);
        size_t set = 0;
        for (size_t bit = 0; bit < count * 64; bit++) {
            set += (unsigned char)words.data[bit / 8] >> bit % 8 & 1;
        }
        assert_int_equal(kernels->count_bits(words.data, count), set);
        assert_int_equal(kernels->count_bits(memset(words.data, 0xFF, count * 8), count),
                         count * 64);
        free_numbers(words);
    }
}

static void rounding_does_not_depend_on_the_instructions(void **state) {
    (void)state;
    for (scal_packing packing = SCAL_F32; packing <= SCAL_F64; packing++) {
        for (size_t count = 1; count <= LONGEST; count++) {
            struct numbers numbers = random_numbers(packing, count);
            for (size_t index = 0; index < count; index++) {
                set_float(numbers, index, ldexp(next_random(), (int)(next_random() % 60)) / -3);
            }
            assert_same_bits(sum_of(best_kernels(), numbers), sum_of(&portable_kernels, numbers));
            free_numbers(numbers);
        }
    }
}

#define ON_EACH_SET(name)                                                                          \
    {#name ", portable", name, NULL, NULL, (void *)&portable_kernels}, {                           \
#name ", best", name, NULL, NULL, (void *)best_kernels()                                   \
    }

int main(void) {
    const struct CMUnitTest tests[] = {
        ON_EACH_SET(integers_agree_with_a_loop),
        ON_EACH_SET(floats_agree_with_a_loop),
        ON_EACH_SET(the_first_zero_wins),
        ON_EACH_SET(nans_count_only_when_alone),
        ON_EACH_SET(bits_are_counted),
        cmocka_unit_test(rounding_does_not_depend_on_the_instructions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
