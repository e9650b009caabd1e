#include "query/evaluation/shapes.h"

#include "containers/reading/field.h"
#include "support/hints.h"

enum { FIRST_TABLE = 64, LARGEST_TABLE = 1 << 15, SPARSENESS = 8 };

enum {
    AHEAD = 64,           /* records, between a prefetch and the first look */
    MOST_PREFETCHED = 128 /* bytes of a record; three prefetches cover that many */
};

enum { FROM_NODE, FROM_BLOCK, FROM_NIL };

/* All that decides where the fields of a record are. */
struct record_sort {
    const struct shape *shape;
    uint32_t room; /* never 0 */
};

struct numbered_shape {
    const struct shape *shape;
    uint32_t room; /* 0 where the table is vacant */
    uint32_t number;
};

struct field_place {
    uint32_t first_base;
    uint32_t offset;
};

/* Nothing is ever written to it. */
static const struct slot nil = {.tail = (uint32_t)TAG_NIL << TAG_SHIFT};

scal_status records_start(struct records *records, struct scratch *scratch, size_t width) {
    char **bases = scratch_take(scratch, width, BASES_FOR_EACH * sizeof *bases + sizeof(uint16_t));
    if (bases == NULL) {
        return SCAL_NO_MEMORY;
    }
    records->width = width;
    records->bases = bases;
    records->shapes = (uint16_t *)(bases + BASES_FOR_EACH * width);
    for (size_t index = 0; index < width; index++) {
        bases[FROM_NIL * width + index] = (char *)&nil;
    }
    return SCAL_OK;
}

static ALWAYS_INLINE struct record_sort sort_of(const struct node *record) {
    if (record->count != EXTENDED) {
        return (struct record_sort){record->shape, record->capacity};
    }
    const struct extension *extension = node_extension(record);
    return (struct record_sort){record->shape,
                                (extension->extent + 1U) << 10 | (unsigned)extension->inline_count};
}

static ALWAYS_INLINE struct numbered_shape *place_in_table(const struct shape_numbers *numbers,
                                                           struct record_sort sort) {
    uint64_t hash = ((uintptr_t)sort.shape + sort.room) * UINT64_C(0x9E3779B97F4A7C15);
    size_t index = (size_t)(hash >> 48) & numbers->mask;
    while (UNLIKELY(numbers->table[index].shape != sort.shape ||
                    numbers->table[index].room != sort.room) &&
           numbers->table[index].room != 0) {
        index = (index + 1) & numbers->mask;
    }
    return &numbers->table[index];
}

static void enter_example(struct shape_numbers *numbers, size_t number) {
    struct record_sort sort = sort_of(numbers->examples[number]);
    *place_in_table(numbers, sort) =
        (struct numbered_shape){sort.shape, sort.room, (uint32_t)number};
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
        enter_example(numbers, number);
    }
    return SCAL_OK;
}

/* Does nothing if the table is full. */
static NOINLINE scal_status number_new_sort(struct shape_numbers *numbers, struct scratch *scratch,
                                            struct node *record) {
    size_t size = numbers->mask + 1;
    if (numbers->count == size / SPARSENESS) {
        if (size == LARGEST_TABLE) {
            return SCAL_OK;
        }
        TRY(grow_table(numbers, scratch, 8 * size));
    }
    numbers->examples[numbers->count] = record;
    enter_example(numbers, numbers->count++);
    return SCAL_OK;
}

/* All the bit-fields of a node, which follow its parent. */
static ALWAYS_INLINE uint64_t node_bits(const struct node *node) {
    uint64_t bits = 0;
    memcpy(&bits, (const char *)node + offsetof(struct node, parent) + sizeof node->parent,
           sizeof bits);
    return bits;
}

static ALWAYS_INLINE bool is_locked(uint64_t bits) {
    static const struct node locks = {.is_frozen = 1, .is_busy = 1};
    return (bits & node_bits(&locks)) != 0;
}

/* Records that have come and gone for a while lie all over memory, and a scan would mostly wait for
 * them. Asking for each some way ahead takes a third off the benchmark's frame loop. */
struct lookahead {
    const struct slot *values;
    size_t end;  /* of the values; 0 if they seem to be no records */
    size_t last; /* the offset of the last byte that is worth loading */
};

static ALWAYS_INLINE void prefetch_record(struct lookahead ahead, size_t index) {
    if (LIKELY(index < ahead.end)) {
        /* If this is no node, a prefetch of its bits is wasted, but harmless. */
        uintptr_t node = (uintptr_t)slot_address(&ahead.values[index]);
        PREFETCH((const void *)node);
        PREFETCH((const void *)(node + ahead.last / 2));
        PREFETCH((const void *)(node + ahead.last));
    }
}

static struct lookahead look_ahead(const struct records *records) {
    if (slot_tag(records->values) != TAG_NODE) {
        return (struct lookahead){0};
    }
    const struct node *first = slot_address(records->values);
    size_t bytes = offsetof(struct node, body) + first->capacity * sizeof(struct slot);
    struct lookahead ahead = {records->values, records->count + records->following,
                              size_min(bytes, MOST_PREFETCHED) - 1};
    /* Where the strips lie side by side, the one before has asked for these. */
    for (size_t index = 0; records->following == 0 && index < AHEAD; index++) {
        prefetch_record(ahead, index);
    }
    return ahead;
}

/* Whether all are like the first, which is a record. Sets their bases if so. */
static bool are_uniform(const struct records *records, struct lookahead ahead) {
    static const struct node compared = {.count = 31, .capacity = 31, .is_frozen = 1, .is_busy = 1};
    const struct slot *values = records->values;
    const struct node *first = slot_address(values);
    const struct shape *shape = first->shape;
    uint64_t bits = node_bits(first);
    char **bases = records->bases;
    size_t count = records->count;
    UNROLLED for (size_t index = 0; index < count; index++) {
        struct node *node = slot_address(&values[index]);
        prefetch_record(ahead, index + AHEAD);
        /* No other node starts with the address of a shape. */
        if (values[index].tail != tail_of(TAG_NODE) || node->shape != shape ||
            ((node_bits(node) ^ bits) & node_bits(&compared)) != 0) {
            return false;
        }
        bases[index] = (char *)node;
    }
    for (size_t index = 0; node_is_extended(first) && index < count; index++) {
        const struct node *node = slot_address(&values[index]);
        if (sort_of(node).room != sort_of(first).room) {
            return false;
        }
        bases[FROM_BLOCK * records->width + index] = (char *)record_block_of(node);
    }
    return true;
}

static NOINLINE scal_status number_each(struct shape_numbers *numbers, struct scratch *scratch,
                                        size_t count, struct lookahead ahead,
                                        struct records *records) {
    const struct records own = *records;
    struct shape_numbers known = *numbers;
    bool has_others = false;
    uint64_t bits = 0;
    for (size_t index = 0; index < count; index++) {
        prefetch_record(ahead, index + AHEAD);
        struct node *node = slot_address(&own.values[index]);
        size_t number = NO_SHAPE;
        if (LIKELY(own.values[index].tail == tail_of(TAG_NODE) && node_is_record(node))) {
            own.bases[index] = (char *)node;
            bits |= node_bits(node);
            if (node->count == EXTENDED) {
                own.bases[FROM_BLOCK * own.width + index] = (char *)record_block_of(node);
                PREFETCH(record_block_of(node));
            }
            number = place_in_table(&known, sort_of(node))->number;
            if (UNLIKELY(number == NO_SHAPE)) {
                TRY(number_new_sort(numbers, scratch, node));
                known = *numbers;
                number = place_in_table(&known, sort_of(node))->number;
            }
        }
        own.shapes[index] = (uint16_t)number;
        has_others |= number == NO_SHAPE;
    }
    records->has_others = has_others;
    records->has_locked = is_locked(bits);
    return SCAL_OK;
}

scal_status records_classify(struct shape_numbers *numbers, struct scratch *scratch,
                             struct records *records) {
    TRY(numbers->table == NULL ? grow_table(numbers, scratch, FIRST_TABLE) : SCAL_OK);
    struct lookahead ahead = look_ahead(records);
    TRY(number_each(numbers, scratch, 1, ahead, records));
    records->is_uniform = !records->has_others && are_uniform(records, ahead);
    return records->is_uniform ? SCAL_OK
                               : number_each(numbers, scratch, records->count, ahead, records);
}

static struct field_place place_in(struct node *record, size_t width, const scal_value *key) {
    size_t position = record != NULL ? record_position(record, key) : SCAL_NO_INDEX;
    if (record == NULL || position >= record_extent(record)) {
        return (struct field_place){(uint32_t)(FROM_NIL * width), 0};
    }
    bool is_in_block = node_is_extended(record) && position >= node_extension(record)->inline_count;
    const char *base = is_in_block ? (char *)record_block_of(record) : (char *)record;
    return (struct field_place){(uint32_t)((is_in_block ? FROM_BLOCK : FROM_NODE) * width),
                                (uint32_t)((char *)record_value(record, position) - base)};
}

scal_status field_places_update(struct field_places *places, const struct shape_numbers *numbers,
                                struct scratch *scratch, size_t width, const scal_value *key) {
    if (places->capacity < numbers->count) {
        struct field_place *grown =
            scratch_grow(scratch, places->places, places->count, 2 * numbers->count, sizeof *grown);
        if (grown == NULL) {
            return SCAL_NO_MEMORY;
        }
        places->places = grown;
        places->capacity = 2 * numbers->count;
    }
    for (; places->count < numbers->count; places->count++) {
        struct node *example = places->count != NO_SHAPE ? numbers->examples[places->count] : NULL;
        places->places[places->count] = place_in(example, width, key);
    }
    return SCAL_OK;
}

/* How the selected records are reached. Each way gets loops of its own. */
enum way { ALL_UNIFORM, SOME_UNIFORM, ALL_MIXED, SOME_MIXED };

struct field_finder {
    char *const *bases; /* for uniform records, those of this field */
    size_t offset;      /* for uniform records */
    const uint16_t *shapes;
    const struct field_place *places;
    enum way way;
};

static ALWAYS_INLINE struct field_finder
find_field(const struct records *records, const struct field_places *places, size_t selected) {
    struct field_place first = places->places[records->shapes[0]];
    return (struct field_finder){records->bases + (records->is_uniform ? first.first_base : 0),
                                 first.offset, records->shapes, places->places,
                                 (records->is_uniform ? ALL_UNIFORM : ALL_MIXED) +
                                     (selected != records->count)};
}

static ALWAYS_INLINE struct slot *field_at(const struct field_finder *finder, enum way way,
                                           const uint16_t *rows, size_t index) {
    size_t row = way == ALL_UNIFORM || way == ALL_MIXED ? index : rows[index];
    if (way == ALL_UNIFORM || way == SOME_UNIFORM) {
        return (struct slot *)(void *)(finder->bases[row] + finder->offset);
    }
    const struct field_place *place = &finder->places[finder->shapes[row]];
    return (struct slot *)(void *)(finder->bases[place->first_base + row] + place->offset);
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
        tags |=
            lane_put(buffer, index, lane_of_slot(field_at(&finder, way, selection.rows, index)));
    }
    return lanes_in(buffer, tags);
}

struct lanes records_read(const struct records *records, const struct field_places *places,
                          struct selection selection, struct lane_buffer buffer) {
    struct field_finder finder = find_field(records, places, selection.count);
    switch (finder.way) {
    case ALL_UNIFORM: return read_as(finder, ALL_UNIFORM, selection, buffer);
    case SOME_UNIFORM: return read_as(finder, SOME_UNIFORM, selection, buffer);
    case ALL_MIXED: return read_as(finder, ALL_MIXED, selection, buffer);
    default: return read_as(finder, SOME_MIXED, selection, buffer);
    }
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
    struct field_finder finder = find_field(records, places, selection.count);
    if (records->has_locked) {
        return false;
    }
    switch (finder.way) {
    case ALL_UNIFORM: return exchange_as(finder, ALL_UNIFORM, selection, *lanes, buffer, old);
    case SOME_UNIFORM: return exchange_as(finder, SOME_UNIFORM, selection, *lanes, buffer, old);
    case ALL_MIXED: return exchange_as(finder, ALL_MIXED, selection, *lanes, buffer, old);
    default: return exchange_as(finder, SOME_MIXED, selection, *lanes, buffer, old);
    }
}
