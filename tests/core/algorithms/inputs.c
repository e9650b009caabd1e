#include "inputs.h"

#include <math.h>
#include <stdlib.h>

enum { LONGEST_TEXT = 400 };

static uint64_t seed;

static int64_t below(size_t bound) { return (int64_t)random_below(&seed, bound); }

static uint64_t any_word(void) {
    uint64_t word = 0;
    for (int part = 0; part < 4; part++) {
        word = word << 16 | (uint64_t)below(1 << 16);
    }
    return word;
}

static scal_value any_text(char *text, size_t prefix, size_t longest_rest) {
    size_t length = prefix + (size_t)below(longest_rest + 1);
    memset(text, 'p', prefix);
    for (size_t index = prefix; index < length; index++) {
        text[index] = "\0ab\xff"[below(index % 9 < 6 && prefix != 0 ? 1 : 4)];
    }
    return scal_bytes(text, length);
}

static scal_value float_with_twin(void) {
    const double specials[] = {0.0, -0.0, NAN, -NAN, INFINITY, -INFINITY, 1.5, -1.5};
    return scal_float(specials[below(LENGTH(specials))]);
}

static scal_value number_near(int64_t middle) {
    int64_t integer = middle + below(600) - 300;
    return below(3) != 0 ? INT(integer) : scal_float((double)integer + (double)below(2) / 2);
}

static scal_value next_value(enum input input, size_t index, char *text) {
    switch (input) {
    case ANY_INTEGERS: return INT(index == 1 ? INT64_MAX : index == 2 ? INT64_MIN : any_word());
    case FEW_INTEGERS: return INT(below(5) - 2);
    case RISING_INTEGERS: return INT(index / 2);
    case FALLING_INTEGERS: return INT(0 - (index << 20));
    case INTEGERS_OF_EVERY_LENGTH: return INT(any_word() >> below(64));
    case PLAIN_FLOATS: return scal_float(ldexp((double)(below(2000) - 1000), (int)below(80) - 40));
    case FLOATS_WITH_TWINS: return float_with_twin();
    case MIXED_NUMBERS: return number_near(0);
    case HUGE_MIXED_NUMBERS: return number_near((below(3) - 1) * (INT64_C(1) << 60));
    case SHORT_STRINGS: return any_text(text, 0, 12);
    case PREFIXED_STRINGS: return any_text(text, 30, 40);
    case STRINGS_OF_ZEROS:
        return scal_bytes(memset(text, 0, LONGEST_TEXT), (size_t)below(LONGEST_TEXT));
    case BOOLEANS: return scal_boolean(below(2) != 0);
    case MOSTLY_NUMBERS: return index % 20 == 19 ? any_text(text, 0, 12) : number_near(0);
    default: return index % 20 == 19 ? number_near(0) : any_text(text, 0, 12);
    }
}

const scal_value *values_of(enum input input, size_t count) {
    static scal_value values[MOST_VALUES];
    static char texts[MOST_VALUES][LONGEST_TEXT];
    seed = count + 1;
    for (size_t index = 0; index < count; index++) {
        values[index] = next_value(input, index, texts[index]);
    }
    return values;
}

static int rank_of(const scal_value *value) {
    switch (value->type) {
    case SCAL_VALUE_BOOLEAN: return value->as.boolean;
    case SCAL_VALUE_INTEGER: return 2;
    case SCAL_VALUE_FLOAT: return isnan(value->as.number) ? 3 : 2;
    default: return 4;
    }
}

static long double exactly(const scal_value *number) {
    return number->type == SCAL_VALUE_INTEGER ? (long double)number->as.integer : number->as.number;
}

int compare_plainly(const scal_value *left, const scal_value *right) {
    if (rank_of(left) != rank_of(right) || left->type == SCAL_VALUE_BOOLEAN) {
        return rank_of(left) - rank_of(right);
    }
    if (left->type != SCAL_VALUE_STRING) {
        return (exactly(left) > exactly(right)) - (exactly(left) < exactly(right));
    }
    scal_string first = left->as.string;
    scal_string second = right->as.string;
    int order = memcmp(first.bytes, second.bytes,
                       first.length < second.length ? first.length : second.length);
    return order != 0 ? order : (int)first.length - (int)second.length;
}

scal_status is_plainly_less(void *state, const scal_value *left, const scal_value *right,
                            bool *result) {
    (void)state;
    *result = compare_plainly(left, right) < 0;
    return SCAL_OK;
}

static const scal_value *being_sorted;
static int direction;

static int by_value_then_index(const void *left, const void *right) {
    size_t first = *(const size_t *)left;
    size_t second = *(const size_t *)right;
    int order = direction * compare_plainly(&being_sorted[first], &being_sorted[second]);
    return order != 0 ? order : (int)first - (int)second;
}

const size_t *stable_order(const scal_value *values, size_t count, bool descending) {
    static size_t order[MOST_VALUES];
    for (size_t index = 0; index < count; index++) {
        order[index] = index;
    }
    being_sorted = values;
    direction = descending ? -1 : 1;
    qsort(order, count, sizeof *order, by_value_then_index);
    return order;
}

void assert_arranged(const scal_container *sequence, const scal_value *values, const size_t *order,
                     size_t count) {
    assert_int_equal(size_of(sequence), count);
    for (size_t index = 0; index < count; index++) {
        scal_value actual = value_of(sequence, INT(index + 1));
        if (actual.type == SCAL_VALUE_CONTAINER) {
            scal_container record = actual.as.container;
            assert_int_equal(value_of(&record, TEXT("index")).as.integer,
                             order != NULL ? order[index] : index);
            continue;
        }
        const scal_value *expected = &values[order != NULL ? order[index] : index];
        assert_int_equal(actual.type, expected->type);
        assert_int_equal(compare_plainly(&actual, expected), 0);
        if (actual.type == SCAL_VALUE_FLOAT) {
            assert_int_equal(actual.as.integer, expected->as.integer);
        }
    }
}

scal_container *make_records(scal_allocator *allocator, const scal_value *values, size_t count) {
    scal_container *records = make(allocator, SCAL_VECTOR, scal_nil());
    for (size_t index = 0; index < count; index++) {
        assert_ok(
            scal_push(records, FIELDS(TEXT("index"), INT(index), TEXT("key"), values[index])));
    }
    return records;
}
