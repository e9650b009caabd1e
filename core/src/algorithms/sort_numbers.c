/* Sorting plain numbers: each becomes an unsigned key where it lies, and turns back afterwards. */
#include "algorithms/radix.h"
#include "algorithms/sort.h"
#include "containers/engines/array.h"

#include <math.h>

enum { SPARE_BYTES_MAX = 16 << 20, SPARE_WORDS_ON_STACK = 256 };

/* -0.0 equals 0.0 and one NaN another, so a stable sort must keep their order. */
static bool has_twin(double number) { return isnan(number) || (number == 0 && signbit(number)); }

static bool any_has_twin(const void *data, size_t count, scal_packing packing) {
    for (size_t index = 0; packing >= SCAL_F32 && index < count; index++) {
        if (has_twin(packing == SCAL_F32 ? (double)((const float *)data)[index]
                                         : ((const double *)data)[index])) {
            return true;
        }
    }
    return false;
}

struct coding {
    uint64_t flipped;    /* the bits to flip in every number */
    uint64_t float_sign; /* 0 for integers */
};

static ALWAYS_INLINE void recode_width(void *data, size_t count, size_t width, struct coding coding,
                                       bool to_keys) {
    uint64_t before = to_keys ? 0 : coding.flipped;
    uint64_t after = to_keys ? coding.flipped : 0;
    for (size_t index = 0; index < count; index++) {
        uint64_t bits = radix_key(data, index, width) ^ before;
        radix_set_key(data, index, width, radix_straighten(bits, coding.float_sign) ^ after);
    }
}

static void recode(void *data, size_t count, size_t width, struct coding coding, bool to_keys) {
    switch (width) {
    case 1: recode_width(data, count, 1, coding, to_keys); break;
    case 2: recode_width(data, count, 2, coding, to_keys); break;
    case 4: recode_width(data, count, 4, coding, to_keys); break;
    default: recode_width(data, count, 8, coding, to_keys); break;
    }
}

static void sort_keys(void *keys, size_t count, size_t width, scal_resource *resource) {
    uint64_t on_stack[SPARE_WORDS_ON_STACK];
    size_t bytes = size_min(count * width, SPARE_BYTES_MAX);
    void *spare = bytes > sizeof on_stack ? resource_allocate(resource, bytes) : NULL;
    if (spare == NULL) {
        radix_sort(keys, count, width, on_stack, sizeof on_stack / width);
        return;
    }
    radix_sort(keys, count, width, spare, bytes / width);
    resource_free_scratch(resource, spare, bytes);
}

static void sort_numbers(void *data, size_t count, scal_packing packing, bool descending,
                         scal_resource *resource) {
    size_t width = packing_width(packing);
    uint64_t sign = UINT64_C(1) << (8 * width - 1);
    bool is_unsigned = packing == SCAL_U8 || packing == SCAL_U16 || packing == SCAL_U32;
    struct coding coding = {
        .flipped = (is_unsigned ? 0 : sign) ^ (descending ? sign | (sign - 1) : 0),
        .float_sign = packing >= SCAL_F32 ? sign : 0,
    };
    recode(data, count, width, coding, true);
    sort_keys(data, count, width, resource);
    recode(data, count, width, coding, false);
}

bool sort_packed_numbers(void *data, size_t count, scal_packing packing, bool descending,
                         scal_resource *resource) {
    if (any_has_twin(data, count, packing)) {
        return false;
    }
    sort_numbers(data, count, packing, descending, resource);
    return true;
}

bool sort_number_slots(const struct sorting *sorting) {
    struct slot *slots = sorting->slots;
    size_t count = sorting->count;
    unsigned tag = slot_tag(slots);
    if (tag != TAG_INTEGER && tag != TAG_FLOAT) {
        return false;
    }
    for (size_t index = 0; index < count; index++) {
        if (slot_tag(&slots[index]) != tag ||
            (tag == TAG_FLOAT && has_twin(slot_float(&slots[index])))) {
            return false;
        }
    }
    /* With one tag for all, the numbers can close ranks at the front of their own slots. */
    uint64_t *words = (void *)slots;
    for (size_t index = 0; index < count; index++) {
        words[index] = slot_word(&slots[index]);
    }
    sort_numbers(words, count, tag == TAG_FLOAT ? SCAL_F64 : SCAL_I64, sorting->options->descending,
                 sorting->resource);
    for (size_t index = count; index-- > 0;) {
        slots[index] = slot_make(tag, words[index]);
    }
    return true;
}
