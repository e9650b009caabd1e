#include "query/evaluation/shapes.h"

#include "containers/reading/field.h"
#include "support/hints.h"

enum { FIRST_TABLE = 32, LARGEST_TABLE = 1 << 15, SPARSENESS = 8 };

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

/* Does nothing if the table is full. */
static NOINLINE scal_status number_new_shape(struct shape_numbers *numbers, struct scratch *scratch,
                                             struct node *record) {
    size_t size = numbers->mask + 1;
    if (numbers->count == size / SPARSENESS) {
        if (size == LARGEST_TABLE) {
            return SCAL_OK;
        }
        TRY(grow_table(numbers, scratch, 4 * size));
    }
    numbers->examples[numbers->count] = record;
    *place_in_table(numbers, record->shape) = (struct numbered_shape){record->shape, numbers->count++};
    return SCAL_OK;
}

/* All the bit-fields of a node, which follow its parent. */
static ALWAYS_INLINE uint64_t node_bits(const struct node *node) {
    uint64_t bits = 0;
    memcpy(&bits, &node->parent + 1, sizeof bits);
    return bits;
}

static bool are_extended_alike(const struct records *records) {
    const struct extension *first = node_extension(slot_address(records->values));
    for (size_t index = 0; index < records->count; index++) {
        const struct node *node = slot_address(&records->values[index]);
        const struct extension *extension = node_extension(node);
        if (extension->extent != first->extent || extension->inline_count != first->inline_count) {
            return false;
        }
        slot_set_to_lane(&records->blocks[index],
                         lane_make(TAG_POINTER, (uintptr_t)record_block_of(node)));
        
    }
    return true;
}

/* The first of the values is a record. */
static bool are_uniform(const struct records *records) {
    static const struct node layout = {.count = 31, .capacity = 31, .is_frozen = 1, .is_busy = 1};
    const struct slot *values = records->values;
    const struct node *first = slot_address(values);
    const struct shape *shape = first->shape;
    uint64_t bits = node_bits(first);
    
    size_t count = records->count;
    UNROLLED for (size_t index = 0; index < count; index++) {
        const struct node *node = slot_address(&values[index]);
        
        /* No other node starts with the address of a shape. */
        if (values[index].tail != tail_of(TAG_NODE) || node->shape != shape ||
            ((node_bits(node) ^ bits) & node_bits(&layout)) != 0) {
            return false;
        }
    }
    return !node_is_extended(first) || are_extended_alike(records);
}

static NOINLINE scal_status number_shapes(struct shape_numbers *numbers, struct scratch *scratch,
                                          size_t count, struct records *records) {
    const struct records own = *records;
    struct shape_numbers known = *numbers;
    
    bool has_others = false;
    bool has_locked = false;
    for (size_t index = 0; index < count; index++) {
        struct node *node = slot_address(&own.values[index]);
        size_t number = NO_SHAPE;
        
        if (LIKELY(slot_tag(&own.values[index]) == TAG_NODE && node_is_record(node))) {
            has_locked |= node->is_frozen || node->is_busy;
            number = place_in_table(&known, node->shape)->number;
            if (UNLIKELY(number == NO_SHAPE)) {
                TRY(number_new_shape(numbers, scratch, node));
                known = *numbers;
                number = place_in_table(&known, node->shape)->number;
            }
        }
        own.shapes[index] = (uint16_t)number;
        has_others |= number == NO_SHAPE;
    }
    records->has_others = has_others;
    records->has_locked = has_locked;
    return SCAL_OK;
}

scal_status records_classify(struct shape_numbers *numbers, struct scratch *scratch,
                             struct records *records) {
    TRY(numbers->table == NULL ? grow_table(numbers, scratch, FIRST_TABLE) : SCAL_OK);
    TRY(number_shapes(numbers, scratch, 1, records));
    records->is_uniform = !records->has_others && are_uniform(records);
    return records->is_uniform ? SCAL_OK : number_shapes(numbers, scratch, records->count, records);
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

/* Where a field of each record is. */
struct field_finder {
    /* For uniform records: `offset` bytes after the address in each of `bases`. */
    const struct slot *bases;
    size_t offset;
    /* For any: by shape. */
    const struct slot *values;
    const uint16_t *shapes;
    const uint32_t *positions;
    struct slot *nil; /* what a missing field is */
};

/* `bases` stays NULL unless the records are uniform and have the field. */
static struct field_finder find_field(const struct records *records,
                                      const struct field_places *places, struct slot *nil) {
    struct field_finder finder = {NULL, 0, records->values, records->shapes, places->positions, nil};
    struct node *first = slot_address(records->values);
    size_t position = places->positions[records->shapes[0]];
    if (records->is_uniform && position < record_extent(first)) {
        bool is_in_block =
            node_is_extended(first) && position >= node_extension(first)->inline_count;
        finder.bases = is_in_block ? records->blocks : records->values;
        finder.offset =
            (size_t)((char *)record_value(first, position) - (char *)slot_address(finder.bases));
    }
    return finder;
}

/* How the selected records are reached. Each way gets loops of its own. */
enum way { ALL_UNIFORM, SOME_UNIFORM, BY_SHAPE };

static ALWAYS_INLINE struct slot *field_at(const struct field_finder *finder, enum way way,
                                           const uint16_t *rows, size_t index) {
    size_t row = way == ALL_UNIFORM ? index : rows[index];
    if (way != BY_SHAPE) {
        return (struct slot *)(void *)((char *)slot_address(&finder->bases[row]) + finder->offset);
    }
    if (UNLIKELY(finder->shapes[row] == NO_SHAPE)) {
        return finder->nil;
    }
    struct node *record = slot_address(&finder->values[row]);
    size_t position = finder->positions[finder->shapes[row]];
    if (record->count == EXTENDED) {
        return position < record_extent(record) ? record_value(record, position) : finder->nil;
    }
    /* Whether an optional field is there cannot be foreseen, so it takes no branch. */
    uintptr_t address = (uintptr_t)node_inline_slots(record) + position * sizeof(struct slot);
    COMPUTE_HERE(address);
    return UNPREDICTABLE(position < record->capacity) ? (struct slot *)address : finder->nil;
}

static ALWAYS_INLINE struct lanes read_as(const struct field_finder finder, enum way way,
                                          struct selection selection, struct lane_buffer buffer) {
    /* While all are numbers of one type, there are no tails to keep. */
    struct lane first = lane_of_slot(field_at(&finder, way, selection.rows, 0));
    size_t index = 0;
    if ((NUMBERS >> lane_tag(first) & 1) != 0) {
        UNROLLED for (; index < selection.count; index++) {
            struct lane lane = lane_of_slot(field_at(&finder, way, selection.rows, index));
            if (UNLIKELY(lane.tail != first.tail)) {
                break;
            }
            buffer.words[index] = lane.word;
        }
        if (index == selection.count) {
            return lanes_of_one_tag(buffer.words, buffer, lane_tag(first));
        }
    }
    for (size_t earlier = 0; earlier < index; earlier++) {
        buffer.tails[earlier] = first.tail;
    }
    unsigned tags = 1U << lane_tag(first);
    UNROLLED for (; index < selection.count; index++) {
        tags |= lane_put(buffer, index, lane_of_slot(field_at(&finder, way, selection.rows, index)));
    }
    return lanes_in(buffer, tags);
}

struct lanes records_read(const struct records *records, const struct field_places *places,
                          struct selection selection, struct lane_buffer buffer) {
    struct slot nil = slot_nil();
    struct field_finder finder = find_field(records, places, &nil);
    if (!records->is_uniform) {
        return read_as(finder, BY_SHAPE, selection, buffer);
    }
    if (finder.bases == NULL) {
        return lanes_of_one_value(buffer, lane_nil());
    }
    return selection.count == records->count ? read_as(finder, ALL_UNIFORM, selection, buffer)
                                             : read_as(finder, SOME_UNIFORM, selection, buffer);
}

static ALWAYS_INLINE bool exchange_as(const struct field_finder finder, enum way way,
                                      struct selection selection, const struct lanes lanes,
                                      struct lane_buffer buffer, struct lanes *old) {
    /* While a number replaces one of its own type, only words change. */
    const uint32_t tail = lanes.tails[0];
    size_t index = 0;
    if (lanes.tags == INTEGERS || lanes.tags == FLOATS) {
        UNROLLED for (; index < selection.count; index++) {
            struct slot *field = field_at(&finder, way, selection.rows, index);
            if (UNLIKELY(field->tail != tail)) {
                break;
            }
            buffer.words[index] = slot_word(field);
            memcpy(field->word, &lanes.words[index & lanes.word_mask], sizeof field->word);
        }
        if (index == selection.count) {
            *old = lanes_of_one_tag(buffer.words, buffer, lane_tag(lane_at(&lanes, 0)));
            return true;
        }
    }
    unsigned tags = index != 0 ? lanes.tags : 0;
    for (size_t earlier = 0; earlier < index; earlier++) {
        buffer.tails[earlier] = tail;
    }
    for (; index < selection.count; index++) {
        struct slot *field = field_at(&finder, way, selection.rows, index);
        tags |= lane_put(buffer, index, lane_of_slot(field));
        if (UNLIKELY((tags & ~(unsigned)IMMEDIATES) != 0)) {
            break;
        }
        slot_set_to_lane(field, lane_at(&lanes, index));
    }
    *old = lanes_in(buffer, tags);
    if (index == selection.count) {
        return true;
    }
    while (index-- > 0) {
        slot_set_to_lane(field_at(&finder, way, selection.rows, index), lane_at(old, index));
    }
    return false;
}

bool records_exchange(const struct records *records, const struct field_places *places,
                      struct selection selection, const struct lanes *lanes,
                      struct lane_buffer buffer, struct lanes *old) {
    ASSERT(lanes_are(lanes, IMMEDIATES));
    struct slot nil = slot_nil();
    struct field_finder finder = find_field(records, places, &nil);
    if (records->has_locked || (records->is_uniform && finder.bases == NULL)) {
        return false;
    }
    if (!records->is_uniform) {
        return exchange_as(finder, BY_SHAPE, selection, *lanes, buffer, old);
    }
    return selection.count == records->count
               ? exchange_as(finder, ALL_UNIFORM, selection, *lanes, buffer, old)
               : exchange_as(finder, SOME_UNIFORM, selection, *lanes, buffer, old);
}
