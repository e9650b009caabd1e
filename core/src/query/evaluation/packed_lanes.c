#include "query/evaluation/packed_lanes.h"

#include "containers/engines/array.h"

#include <float.h>
#include <math.h>

/* Runs `statement` for each `index` of `positions`, with its `offset` in bytes. The loop without a
 * list is written apart, so that it becomes vector instructions. */
#define FOR_EACH_OFFSET(type, statement)                                                           \
    do {                                                                                           \
        type number;                                                                               \
        for (size_t index = 0; positions.list == NULL && index < positions.count; index++) {       \
            size_t offset = (positions.first + index) * sizeof number;                             \
            statement;                                                                             \
        }                                                                                          \
        for (size_t index = 0; positions.list != NULL && index < positions.count; index++) {       \
            size_t offset = positions.list[index] * sizeof number;                                 \
            statement;                                                                             \
        }                                                                                          \
    } while (0)

#define READ(type, conversion)                                                                     \
    FOR_EACH_OFFSET(type, (memcpy(&number, bytes + offset, sizeof number),                         \
                           words[index] = (uint64_t)(conversion)))

#define WRITE(type, conversion)                                                                    \
    FOR_EACH_OFFSET(type,                                                                          \
                    (number = (type)(conversion), memcpy(bytes + offset, &number, sizeof number)))

struct lanes packed_read_lanes(const void *data, scal_packing packing, struct positions positions,
                               struct lane_buffer buffer) {
    unsigned tag = packing >= SCAL_F32 ? TAG_FLOAT : TAG_INTEGER;
    if (positions.list == NULL && packing_width(packing) == sizeof(uint64_t) &&
        padding_for(data, _Alignof(uint64_t)) == 0) {
        return lanes_of_one_tag((const uint64_t *)data + positions.first, buffer, tag);
    }
    const char *bytes = data;
    uint64_t *restrict words = buffer.words;
    switch (packing) {
    case SCAL_I8: READ(int8_t, (int64_t)number); break;
    case SCAL_I16: READ(int16_t, (int64_t)number); break;
    case SCAL_I32: READ(int32_t, (int64_t)number); break;
    case SCAL_U8: READ(uint8_t, number); break;
    case SCAL_U16: READ(uint16_t, number); break;
    case SCAL_U32: READ(uint32_t, number); break;
    case SCAL_F32: READ(float, float_as_word((double)number)); break;
    default: READ(uint64_t, number); break;
    }
    return lanes_of_one_tag(buffer.words, buffer, tag);
}

/* False means only that the engine must be asked about each. */
static bool fit_as_they_are(const struct lanes *lanes, size_t count, scal_packing packing) {
    if (lanes_are_constant(lanes) || lanes->tags != (packing >= SCAL_F32 ? FLOATS : INTEGERS)) {
        return false;
    }
    const uint64_t *words = lanes->words;
    size_t bits = 8 * packing_width(packing);
    uint64_t excess = 0;
    if (packing == SCAL_F32) {
        /* The bits of a float's magnitude are in the order of its values. */
        for (size_t index = 0; index < count; index++) {
            excess |= (float_as_word((double)FLT_MAX) - (words[index] & INT64_MAX)) >> 63;
        }
    } else if (bits != 64) {
        uint64_t below_zero = packing <= SCAL_I64 ? UINT64_C(1) << (bits - 1) : 0;
        for (size_t index = 0; index < count; index++) {
            excess |= (words[index] + below_zero) >> bits;
        }
    }
    return excess == 0;
}

scal_status packed_admit_lanes(const struct node *node, struct lanes *lanes, size_t count,
                               struct lane_buffer buffer, size_t *refused) {
    if (fit_as_they_are(lanes, count, forms[node->form].packing)) {
        return SCAL_OK;
    }
    struct slot admitted = slot_nil();
    for (*refused = 0; *refused < count; (*refused)++) {
        if (*refused == 0 || !lanes_are_constant(lanes)) {
            scal_value value;
            struct lane lane = lane_at(lanes, *refused);
            lane_read(&lane, &value);
            TRY(node_engine(node)->admit(node, &value));
            (void)slot_of_immediate(&value, &admitted);
        }
        buffer.words[*refused] = slot_word(&admitted);
    }
    *lanes = lanes_of_one_tag(buffer.words, buffer, slot_tag(&admitted));
    return SCAL_OK;
}

void packed_write_lanes(struct node *node, struct positions positions, const struct lanes *lanes) {
    ASSERT(!lanes_are_constant(lanes));
    char *restrict bytes = array_data(node);
    const uint64_t *words = lanes->words;
    switch (forms[node->form].packing) {
    case SCAL_I8:
    case SCAL_U8: WRITE(uint8_t, words[index]); break;
    case SCAL_I16:
    case SCAL_U16: WRITE(uint16_t, words[index]); break;
    case SCAL_I32:
    case SCAL_U32: WRITE(uint32_t, words[index]); break;
    case SCAL_F32: WRITE(float, word_as_float(words[index])); break;
    default: WRITE(uint64_t, words[index]); break;
    }
}
