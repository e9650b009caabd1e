/* Numbers at their machine size: packed vectors, and the bytes of strings. */
#include "containers/engines/array.h"
#include "values/number.h"

#include <float.h>

union packed {
    int8_t i8;
    int16_t i16;
    int32_t i32;
    int64_t i64;
    uint8_t u8;
    uint16_t u16;
    uint32_t u32;
    float f32;
    double f64;
};

#define LOAD(member)                                                                               \
    (memcpy(&number.member, bytes + index * sizeof number.member, sizeof number.member),           \
     number.member)

struct slot packed_load(const void *data, scal_packing packing, size_t index) {
    const char *bytes = data;
    union packed number;
    switch (packing) {
    case SCAL_I8: return slot_of_integer(LOAD(i8));
    case SCAL_I16: return slot_of_integer(LOAD(i16));
    case SCAL_I32: return slot_of_integer(LOAD(i32));
    case SCAL_I64: return slot_of_integer(LOAD(i64));
    case SCAL_U8: return slot_of_integer(LOAD(u8));
    case SCAL_U16: return slot_of_integer(LOAD(u16));
    case SCAL_U32: return slot_of_integer(LOAD(u32));
    case SCAL_F32: return slot_of_float((double)LOAD(f32));
    default: return slot_of_float(LOAD(f64));
    }
}

static void packed_store(struct node *node, size_t position, struct slot value) {
    void *data = array_data(node);
    uint64_t word = slot_word(&value);
    switch (forms[node->form].packing) {
    case SCAL_I8:
    case SCAL_U8: ((uint8_t *)data)[position] = (uint8_t)word; break;
    case SCAL_I16:
    case SCAL_U16: ((uint16_t *)data)[position] = (uint16_t)word; break;
    case SCAL_I32:
    case SCAL_U32: ((uint32_t *)data)[position] = (uint32_t)word; break;
    case SCAL_F32: ((float *)data)[position] = (float)slot_float(&value); break;
    default: ((uint64_t *)data)[position] = word; break;
    }
}

static scal_status refuse_number(const struct node *node, const scal_value *value,
                                 scal_status status) {
    char text[NUMBER_TEXT_SIZE];
    const char *what =
        value_is_number(value) ? number_text(value, text).bytes : value_with_article(value);
    return node->form == FORM_STRING
               ? FAIL(status, "%s is not a byte: a string holds integers from 0 to 255", what)
               : FAIL(status, "%s does not fit in a vector of %s", what,
                      scal_packing_name(forms[node->form].packing));
}

static scal_status packed_admit(const struct node *node, scal_value *value) {
    static const struct {
        int64_t least;
        int64_t greatest;
    } ranges[] = {
        [SCAL_I8] = {INT8_MIN, INT8_MAX},    [SCAL_I16] = {INT16_MIN, INT16_MAX},
        [SCAL_I32] = {INT32_MIN, INT32_MAX}, [SCAL_I64] = {INT64_MIN, INT64_MAX},
        [SCAL_U8] = {0, UINT8_MAX},          [SCAL_U16] = {0, UINT16_MAX},
        [SCAL_U32] = {0, UINT32_MAX},
    };
    scal_packing packing = forms[node->form].packing;
    if (!value_is_number(value)) {
        return refuse_number(node, value, SCAL_BAD_ARGUMENT);
    }
    if (packing >= SCAL_F32) {
        double number = value_as_float(value);
        if (packing == SCAL_F32 && isfinite(number) && fabs(number) > (double)FLT_MAX) {
            return refuse_number(node, value, SCAL_OUT_OF_RANGE);
        }
        *value = scal_float(number);
        return SCAL_OK;
    }
    number_normalize(value);
    if (value->type != SCAL_VALUE_INTEGER) {
        return refuse_number(
            node, value, fabs(value->as.number) >= 0x1p63 ? SCAL_OUT_OF_RANGE : SCAL_BAD_ARGUMENT);
    }
    bool fits =
        value->as.integer >= ranges[packing].least && value->as.integer <= ranges[packing].greatest;
    return fits ? SCAL_OK : refuse_number(node, value, SCAL_OUT_OF_RANGE);
}

static void packed_at(struct node *node, size_t position, struct entry *entry) {
    entry->scratch = packed_load(array_data(node), forms[node->form].packing, position);
    entry->key = NULL;
    entry->value = &entry->scratch;
}

static void shift_tail(struct node *node, size_t from, size_t to) {
    size_t width = packing_width(forms[node->form].packing);
    size_t size = node->body->size;
    char *data = array_data(node);
    if (from != size) {
        memmove(data + to * width, data + from * width, (size - from) * width);
    }
    array_set_size(node, size - from + to);
}

static scal_status packed_insert(struct node *node, size_t position, struct slot value) {
    TRY(array_reserve_one(node));
    shift_tail(node, position, position + 1);
    packed_store(node, position, value);
    return SCAL_OK;
}

static void packed_erase(struct node *node, size_t position) {
    shift_tail(node, position + 1, position);
}

const struct engine packed_engine = {
    .is_packed = true,
    .at = packed_at,
    .erase = packed_erase,
    .release = array_release,
    .bytes = array_bytes,
    .insert = packed_insert,
    .admit = packed_admit,
    .store = packed_store,
    .reserve = array_reserve,
    .capacity = array_capacity,
    .shrink = array_shrink,
    .empty = array_empty,
    .duplicate = array_duplicate,
};
