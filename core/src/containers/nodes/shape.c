#include "containers/nodes/shape.h"

/* At most two thirds of the cells are taken. A cell holds a position plus 1, or 0. */
static unsigned cell_bits_for(size_t capacity) {
    unsigned bits = 0;
    while (capacity > SHAPE_SCAN_MAX && (size_t)1 << bits < capacity + capacity / 2) {
        bits++;
    }
    return bits;
}

/* One byte for each cell where that is enough: data with many optional fields has a shape for each
 * record. */
static size_t cell_width(size_t capacity) { return capacity < UINT8_MAX ? 1 : sizeof(uint16_t); }

static size_t shape_bytes(size_t capacity) {
    unsigned bits = cell_bits_for(capacity);
    return sizeof(struct shape) + capacity * sizeof(struct slot) +
           (bits != 0 ? cell_width(capacity) << bits : 0);
}

static void *cells_of(const struct shape *shape) { return (void *)&shape->keys[shape->capacity]; }

static ALWAYS_INLINE size_t cell_at(const struct shape *shape, size_t cell) {
    return cell_width(shape->capacity) == 1 ? ((const uint8_t *)cells_of(shape))[cell]
                                            : ((const uint16_t *)cells_of(shape))[cell];
}

/* Folds a key into a hash, whose high bits are the good ones. A long key counts by the hash in its
 * tail, since copies of it can lie at different addresses. */
static ALWAYS_INLINE uint64_t mix_key(uint64_t hash, const struct slot *key) {
    hash = (hash ^ (slot_owns(key) ? 0 : slot_word(key))) * UINT64_C(0x9E3779B97F4A7C15);
    return ((hash >> 32 | hash << 32) + key->tail) * UINT64_C(0xD1B54A32D192ED03);
}

static size_t first_cell(const struct shape *shape, const struct slot *key) {
    return (size_t)(mix_key(shape->allocator->outer->seed, key) >> (64 - shape->cell_bits));
}

static size_t next_cell(const struct shape *shape, size_t cell) {
    return (cell + 1) & (((size_t)1 << shape->cell_bits) - 1);
}

/* `wanted` is the slot that `name` would have, but for the address of a long one. */
static ALWAYS_INLINE bool key_is(const struct slot *key, const struct slot *wanted,
                                 scal_string name) {
    return key->tail == wanted->tail && (slot_owns(wanted) ? strings_equal(slot_string(key), name)
                                                           : slot_word(key) == slot_word(wanted));
}

static ALWAYS_INLINE size_t find(const struct shape *shape, const struct slot *wanted,
                                 scal_string name) {
    if (shape->cell_bits == 0) {
        for (size_t position = 0; position < shape->count; position++) {
            if (key_is(&shape->keys[position], wanted, name)) {
                return position;
            }
        }
        return SCAL_NO_INDEX;
    }
    for (size_t cell = first_cell(shape, wanted);; cell = next_cell(shape, cell)) {
        size_t position = cell_at(shape, cell) - 1;
        if (position == SCAL_NO_INDEX || key_is(&shape->keys[position], wanted, name)) {
            return position;
        }
    }
}

NOINLINE size_t shape_find_by_hash(const struct shape *shape, scal_string name) {
    struct slot wanted = slot_nil();
    if (name.length <= SHORT_STRING_MAX) {
        wanted = slot_of_short_string(name.bytes, name.length);
    } else {
        slot_set_hash(&wanted, string_hash(name, shape->allocator->outer->seed));
    }
    return find(shape, &wanted, name);
}

static void index_key(struct shape *shape, size_t position) {
    if (shape->cell_bits == 0) {
        return;
    }
    size_t cell = first_cell(shape, &shape->keys[position]);
    while (cell_at(shape, cell) != 0) {
        cell = next_cell(shape, cell);
    }
    if (cell_width(shape->capacity) == 1) {
        ((uint8_t *)cells_of(shape))[cell] = (uint8_t)(position + 1);
    } else {
        ((uint16_t *)cells_of(shape))[cell] = (uint16_t)(position + 1);
    }
}

static void set_capacity(struct shape *shape, size_t capacity) {
    shape->capacity = (uint16_t)capacity;
    shape->cell_bits = cell_bits_for(capacity) & 0xFFU;
    if (shape->cell_bits != 0) {
        memset(cells_of(shape), 0, cell_width(capacity) << shape->cell_bits);
    }
    for (size_t position = 0; position < shape->count; position++) {
        index_key(shape, position);
    }
}

static scal_status grow(struct shape **shape) {
    ASSERT((*shape)->references == 1);
    scal_resource *resource = (*shape)->allocator->outer;
    size_t count = (*shape)->count;
    size_t capacity = size_min(count + shape_spare_for(count), SHAPE_KEYS_MAX);
    uintptr_t old_address = (uintptr_t)*shape;
    struct shape *grown =
        growable_resize(resource, *shape, shape_bytes(count), shape_bytes(capacity));
    if (grown == NULL) {
        return SCAL_NO_MEMORY;
    }
    sharing_follow(&locals_of(resource)->shapes, grown->hash, old_address, grown);
    set_capacity(grown, capacity);
    *shape = grown;
    return SCAL_OK;
}

scal_status shape_append(struct shape **shape, const struct slot *key) {
    ASSERT(shape_can_append(*shape) && (*shape)->count < SHAPE_KEYS_MAX);
    TRY((*shape)->count == (*shape)->capacity ? grow(shape) : SCAL_OK);
    struct shape *longer = *shape;
    TRY(slot_share_string(longer->allocator->outer, key, &longer->keys[longer->count]));
    index_key(longer, longer->count++);
    return SCAL_OK;
}

void shape_release(struct shape *shape) {
    ASSERT(shape->references != 0);
    if (--shape->references != 0) {
        return;
    }
    scal_resource *resource = shape->allocator->outer;
    sharing_remove(resource, &locals_of(resource)->shapes, shape->hash, shape);
    for (size_t position = 0; position < shape->count; position++) {
        if (slot_owns(&shape->keys[position])) {
            long_string_drop(resource, &shape->keys[position]);
        }
    }
    growable_free(resource, shape, shape_bytes(shape->capacity));
}

static NOINLINE scal_status create(scal_allocator *allocator, struct key_list keys, size_t spare,
                                   uint32_t hash, struct shape **created) {
    size_t capacity = size_min(keys.count + spare, SHAPE_KEYS_MAX);
    struct shape *shape = growable_allocate(allocator->outer, shape_bytes(capacity));
    if (shape == NULL) {
        return SCAL_NO_MEMORY;
    }
    *shape = (struct shape){allocator, .references = 1, .hash = hash & SHORT_HASH_MASK};
    set_capacity(shape, capacity);
    for (size_t index = 0; index < keys.count; index++) {
        const struct slot *key = &keys.first[index * keys.stride];
        bool repeats = find(shape, key, slot_string(key)) != SCAL_NO_INDEX;
        scal_status status = repeats ? SCAL_OK : shape_append(&shape, key);
        if (repeats || status != SCAL_OK) {
            shape_release(shape);
            return status;
        }
    }
    sharing_add(allocator->outer, &locals_of(allocator->outer)->shapes, hash, shape);
    *created = shape;
    return SCAL_OK;
}

static ALWAYS_INLINE bool starts_with(const struct shape *shape, struct key_list keys) {
    if (shape->count < keys.count) {
        return false;
    }
    for (size_t index = 0; index < keys.count; index++) {
        if (!shape_keys_equal(&shape->keys[index], &keys.first[index * keys.stride])) {
            return false;
        }
    }
    return true;
}

scal_status shape_obtain(scal_allocator *allocator, struct key_list keys, size_t spare,
                         struct shape **shape) {
    ASSERT(keys.count != 0 && keys.count <= SHAPE_KEYS_MAX);
    uint64_t wide = allocator->outer->seed;
    for (size_t index = 0; index < keys.count; index++) {
        wide = mix_key(wide, &keys.first[index * keys.stride]);
    }
    uint32_t hash = (uint32_t)size_max((size_t)(wide >> (64 - SHORT_HASH_BITS)), 1);
    struct sharing_index *index = &locals_of(allocator->outer)->shapes;
    struct sharing_entry *bucket = sharing_bucket(index, hash);
    for (size_t way = 0; way < SHARING_WAYS; way++) {
        struct shape *known = sharing_target(&bucket[way]);
        if (sharing_matches(&bucket[way], hash) && known->allocator == allocator &&
            starts_with(known, keys)) {
            sharing_note_find(index, &bucket[way], sizeof *known + keys.count * sizeof *keys.first);
            *shape = shape_retain(known);
            return SCAL_OK;
        }
    }
    *shape = NULL;
    return create(allocator, keys, spare, hash, shape);
}

size_t shape_share(const struct shape *shape) {
    size_t bytes = shape_bytes(shape->capacity);
    for (size_t position = 0; position < shape->count; position++) {
        bytes += slot_owns(&shape->keys[position]) ? long_string_share(&shape->keys[position]) : 0;
    }
    return (bytes + shape->references / 2) / shape->references;
}
