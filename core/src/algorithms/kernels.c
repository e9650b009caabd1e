#include "algorithms/kernels.h"

#include "containers/engines/array.h"
#include "values/number.h"

static scal_value load(const void *data, scal_packing packing, size_t index) {
    struct slot slot = packed_load(data, packing, index);
    return packing >= SCAL_F32 ? scal_float(slot_float(&slot)) : scal_integer(slot_integer(&slot));
}

scal_value packed_sum(const void *data, scal_packing packing, size_t count) {
    scal_value sum = scal_integer(0);
    for (size_t index = 0; index < count; index++) {
        scal_value number = load(data, packing, index);
        sum = number_add(&sum, &number);
    }
    return sum;
}

scal_value packed_extreme(const void *data, scal_packing packing, size_t count, bool greatest) {
    scal_value best = load(data, packing, 0);
    for (size_t index = 1; index < count; index++) {
        scal_value number = load(data, packing, index);
        int order = number_compare(&number, &best);
        if (!value_is_nan(&number) && (value_is_nan(&best) || (greatest ? order > 0 : order < 0))) {
            best = number;
        }
    }
    return best;
}

size_t count_set_bits(const uint64_t *words, size_t count) {
    size_t total = 0;
    for (size_t index = 0; index < count; index++) {
        total += (size_t)__builtin_popcountll(words[index]);
    }
    return total;
}
