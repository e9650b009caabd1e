#include "query/evaluation/shapes.h"

#include "containers/reading/field.h"

enum { FIRST_TABLE = 16, LARGEST_TABLE = 1 << 14, SPARSENESS = 4 };

struct numbered_shape {
    const struct shape *shape; /* NULL where the table is vacant */
    size_t number;
};

static ALWAYS_INLINE struct numbered_shape *place_in_table(const struct shape_numbers *numbers,
                                                           const struct shape *shape) {
    size_t index = (size_t)((uintptr_t)shape * UINT64_C(0x9E3779B97F4A7C15) >> 48) & numbers->mask;
    while (UNLIKELY(numbers->table[index].shape != shape) && numbers->table[index].shape != NULL) {
        index = (index + 1) & numbers->mask;
    }
    return &numbers->table[index];
}

static scal_status grow_table(struct shape_numbers *numbers, struct scratch *scratch, size_t size) {
    struct numbered_shape *table = scratch_take(scratch, size, sizeof *table);
    struct node **examples = table != NULL
                                 ? scratch_grow(scratch, numbers->examples, numbers->count,
                                                size / SPARSENESS, sizeof(struct node *))
                                 : NULL;
    if (examples == NULL) {
        return SCAL_NO_MEMORY;
    }
    *numbers = (struct shape_numbers){memset(table, 0, size * sizeof *table), size - 1, examples,
                                      size_max(numbers->count, NO_SHAPE + 1)};
    for (size_t number = NO_SHAPE + 1; number < numbers->count; number++) {
        const struct shape *shape = examples[number]->shape;
        *place_in_table(numbers, shape) = (struct numbered_shape){shape, number};
    }
    return SCAL_OK;
}

/* Leaves `number` alone if the table is full. */
static NOINLINE scal_status number_new_shape(struct shape_numbers *numbers, struct scratch *scratch,
                                             struct node *record, uint16_t *number) {
    size_t size = numbers->mask + 1;
    if (numbers->count == size / SPARSENESS) {
        if (size == LARGEST_TABLE) {
            return SCAL_OK;
        }
        TRY(grow_table(numbers, scratch, 4 * size));
    }
    *number = (uint16_t)numbers->count++;
    numbers->examples[*number] = record;
    *place_in_table(numbers, record->shape) = (struct numbered_shape){record->shape, *number};
    return SCAL_OK;
}

/* How many values a record has side by side from its first position on, if that is all of them. */
static ALWAYS_INLINE size_t plain_extent(const struct node *record) {
    return !node_is_extended(record) ? record_extent(record) : 0;
}

/* How many of the values, from the first on, are records with the same shape and extent. */
static size_t count_alike(const struct slot *values, size_t count) {
    const struct node *first = slot_address(values);
    if (slot_tag(values) != TAG_NODE || !node_is_record(first) || plain_extent(first) == 0) {
        return 0;
    }
    const struct shape *shape = first->shape;
    size_t extent = plain_extent(first);
    size_t index = 0;
    for (; index < count && slot_tag(&values[index]) == TAG_NODE; index++) {
        /* No other node starts with the address of a shape. */
        const struct node *node = slot_address(&values[index]);
        if (node->shape != shape || plain_extent(node) != extent || node->is_frozen ||
            node->is_busy) {
            break;
        }
    }
    return index;
}

scal_status records_classify(struct shape_numbers *numbers, struct scratch *scratch, size_t count,
                             struct records *records) {
    TRY(numbers->table == NULL ? grow_table(numbers, scratch, FIRST_TABLE) : SCAL_OK);
    const struct slot *values = records->values;
    uint16_t *shapes = records->shapes;
    bool has_others = false;
    bool has_locked = false;
    records->is_uniform = count_alike(values, count) == count;
    for (size_t index = 0; index < (records->is_uniform ? 1 : count); index++) {
        struct node *node = slot_address(&values[index]);
        shapes[index] = NO_SHAPE;
        if (LIKELY(slot_tag(&values[index]) == TAG_NODE && node_is_record(node))) {
            has_locked |= node->is_frozen | node->is_busy;
            shapes[index] = (uint16_t)place_in_table(numbers, node->shape)->number;
            if (UNLIKELY(shapes[index] == NO_SHAPE)) {
                TRY(number_new_shape(numbers, scratch, node, &shapes[index]));
            }
        }
        has_others |= shapes[index] == NO_SHAPE;
    }
    if (records->is_uniform && has_others) {
        memset(shapes, 0, count * sizeof *shapes);
        records->is_uniform = false;
    }
    records->has_others = has_others;
    records->has_locked = has_locked;
    return SCAL_OK;
}

scal_status field_places_update(struct field_places *places, const struct shape_numbers *numbers,
                                struct scratch *scratch, const scal_value *key) {
    if (places->capacity < numbers->count) {
        uint32_t *positions = scratch_grow(scratch, places->positions, places->count,
                                           2 * numbers->count, sizeof *positions);
        if (positions == NULL) {
            return SCAL_NO_MEMORY;
        }
        places->positions = positions;
        places->capacity = 2 * numbers->count;
    }
    for (; places->count < numbers->count; places->count++) {
        size_t position = places->count != NO_SHAPE
                              ? record_position(numbers->examples[places->count], key)
                              : SCAL_NO_INDEX;
        places->positions[places->count] = (uint32_t)size_min(position, UINT32_MAX);
    }
    return SCAL_OK;
}

/* How far from its node each of uniform records has the field; 0 if they lack it. */
static size_t uniform_offset(const struct records *records, const struct field_places *places) {
    struct node *first = slot_address(records->values);
    size_t position = places->positions[records->shapes[0]];
    return position < record_extent(first)
               ? (size_t)((char *)record_value(first, position) - (char *)first)
               : 0;
}

static ALWAYS_INLINE struct slot *slot_at_offset(const struct slot *record, size_t offset) {
    return (struct slot *)(void *)((char *)slot_address(record) + offset);
}

struct lanes records_read(const struct records *records, const struct field_places *places,
                          struct selection selection, struct lane_buffer buffer) {
    const struct slot nil = slot_nil();
    const struct slot *values = records->values;
    unsigned tags = 0;
    if (records->is_uniform) {
        size_t offset = uniform_offset(records, places);
        if (offset == 0) {
            return lanes_of_one_value(buffer, &nil);
        }
        for (size_t index = 0; index < selection.count; index++) {
            tags |= lane_put(buffer, index, slot_at_offset(&values[selection.rows[index]], offset));
        }
        return lanes_in(buffer, tags);
    }
    const uint16_t *shapes = records->shapes;
    const uint32_t *positions = places->positions;
    for (size_t index = 0; index < selection.count; index++) {
        size_t row = selection.rows[index];
        struct node *record = slot_address(&values[row]);
        size_t position = positions[shapes[row]];
        const struct slot *field = &nil;
        if (UNLIKELY(shapes[row] == NO_SHAPE)) {
        } else if (node_is_extended(record)) {
            field = position < record_extent(record) ? record_value(record, position) : &nil;
        } else {
            /* Whether an optional field is there cannot be foreseen, so it takes no branch. */
            uintptr_t is_there = 0 - (uintptr_t)(position < record_extent(record));
            uintptr_t address = (uintptr_t)record_value(record, position & is_there);
            field = (const struct slot *)((address & is_there) | ((uintptr_t)&nil & ~is_there));
        }
        tags |= lane_put(buffer, index, field);
    }
    return lanes_in(buffer, tags);
}

void records_write(const struct records *records, const struct field_places *places,
                   struct selection selection, const struct lanes *lanes) {
    const struct lanes written = *lanes;
    const struct slot *values = records->values;
    if (records->is_uniform) {
        size_t offset = uniform_offset(records, places);
        for (size_t index = 0; index < selection.count; index++) {
            *slot_at_offset(&values[selection.rows[index]], offset) = lane_at(&written, index);
        }
        return;
    }
    const uint16_t *shapes = records->shapes;
    const uint32_t *positions = places->positions;
    for (size_t index = 0; index < selection.count; index++) {
        size_t row = selection.rows[index];
        *record_value(slot_address(&values[row]), positions[shapes[row]]) =
            lane_at(&written, index);
    }
}
