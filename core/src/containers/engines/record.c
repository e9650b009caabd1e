/* The fields of a record: finding, adding and erasing them, and giving up for a hash table. */
#include "containers/engines/record_storage.h"

enum {
    MOST_RESHAPES = 63,
    POPULAR = 8,           /* records that share a shape */
    CHEAP_TO_RESHAPE = 256 /* fields */
};

static void record_at(struct node *node, size_t position, struct entry *entry) {
    ASSERT(position < node->shape->count && position < record_extent(node));
    entry->key = &node->shape->keys[position];
    entry->value = record_value(node, position);
}

static size_t record_seek(struct node *node, size_t position) {
    if (node_is_extended(node)) {
        position = size_max(position, record_block_of(node)->first);
    }
    for (size_t extent = record_extent(node); position < extent; position++) {
        if (!slot_is_nil(record_value(node, position))) {
            return position;
        }
    }
    return SCAL_NO_INDEX;
}

static scal_status record_search(struct node *node, const scal_value *key, enum search search,
                                 struct place *place) {
    (void)search;
    place->position = record_position(node, key);
    place->found = record_field(node, place->position) != NULL;
    place->count = place->found;
    if (place->found) {
        record_at(node, place->position, &place->entry);
    } else {
        place->position = node_size(node);
    }
    return SCAL_OK;
}

static void record_erase(struct node *node, size_t position) {
    ASSERT(record_field(node, position) != NULL);
    *record_value(node, position) = slot_nil();
    node_set_inline_size(node, node_size(node) - 1);
    if (node_is_extended(node)) {
        size_t end = record_end(node);
        record_block_of(node)->first = size_min(record_seek(node, 0), end) & EXTENSION_MAX;
        node_extension(node)->extent = end & EXTENSION_MAX;
    }
}

/* Copies the keys, each with a nil for its value, so that a failure has no values to hand back. */
static scal_status copy_keys(struct node *table, struct node *record, size_t spare) {
    TRY(node_reserve_more(table, node_size(record) + size_min(spare, MAX_REQUEST)));
    for (size_t position = record_seek(record, 0); position != SCAL_NO_INDEX;
         position = record_seek(record, position + 1)) {
        struct slot key;
        struct place place;
        TRY(slot_share_string(table->allocator->outer, &record->shape->keys[position], &key));
        /* The table has room, and strings need no callback. */
        (void)table_add_afresh(table, &place, key, slot_nil());
    }
    return SCAL_OK;
}

static scal_status record_spill(struct node *node, size_t spare) {
    struct node table = node_temporary(node->shape->allocator, FORM_UNORDERED_MAP);
    scal_status status = copy_keys(&table, node, spare);
    if (status != SCAL_OK) {
        node_discard_contents(&table);
        return status;
    }
    size_t filled = 0;
    for (size_t position = record_seek(node, 0); position != SCAL_NO_INDEX;
         position = record_seek(node, position + 1)) {
        node_exchange(&table, filled++, *record_value(node, position));
    }
    record_release(node);
    node_set_form(node, FORM_UNORDERED_MAP);
    node_give_up_inline_space(node);
    node->body = table.body;
    node->version++;
    if (node->body != NULL) {
        node->body->anchor.parent = (uintptr_t)node;
    }
    return SCAL_OK;
}

NOINLINE scal_status table_add_afresh(struct node *node, struct place *place, struct slot key,
                                      struct slot value) {
    scal_value sought;
    slot_read(&key, &sought);
    TRY(table_engine.search(node, &sought, SEARCH_ADD, place));
    return table_engine.add(node, place, key, value);
}

/* Finds the shape for the record's present keys, and then `last` unless that is NULL. */
static NOINLINE scal_status shape_without_gaps(struct node *node, const struct slot *last,
                                               struct shape **shape) {
    struct slot few[2 * INLINE_MAX];
    scal_resource *home = node_resource(node)->home;
    size_t count = node_size(node) + (last != NULL);
    struct slot *keys = count <= COUNT_OF(few) ? few : metadata_allocate(home, count * sizeof *few);
    if (keys == NULL) {
        return SCAL_NO_MEMORY;
    }
    size_t position = record_seek(node, 0);
    for (size_t index = 0; index < node_size(node); index++) {
        keys[index] = node->shape->keys[position];
        position = record_seek(node, position + 1);
    }
    if (last != NULL) {
        keys[count - 1] = *last;
    }
    /* A record that has only ever gained keys is likely to gain more. */
    bool is_growing = last != NULL && record_end(node) == node_size(node);
    scal_status status = shape_obtain(node->shape->allocator, (struct key_list){keys, 1, count},
                                      is_growing ? shape_spare_for(count) : 0, shape);
    if (keys != few) {
        metadata_free(home, keys, count * sizeof *few);
    }
    return status;
}

/* Takes over a shape from shape_without_gaps(), and moves the values to match. */
static void adopt_shape(struct node *node, struct shape *shape) {
    size_t filled = 0;
    for (size_t position = 0, extent = record_extent(node); position < extent; position++) {
        struct slot value = *record_value(node, position);
        *record_value(node, position) = slot_nil();
        if (!slot_is_nil(&value)) {
            *record_value(node, filled++) = value;
        }
    }
    ASSERT(filled == node_size(node));
    if (node_is_extended(node)) {
        struct record_block *block = record_block_of(node);
        bool is_ordinary = filled <= SHAPE_SCAN_MAX ||
                           (node->shape->references >= POPULAR && filled <= CHEAP_TO_RESHAPE);
        bool had_gaps = node_extension(node)->extent != filled;
        size_t reshapes =
            is_ordinary ? 0 : block->reshapes + (size_t)(had_gaps || shape->references == 1);
        block->reshapes = size_min(reshapes, MOST_RESHAPES) & 63U;
        block->first = 0;
        node_extension(node)->extent = filled & EXTENSION_MAX;
    }
    shape_release(node->shape);
    node->shape = shape;
    node->version++;
}

/* Changing its shape takes a record linear time. That suits fields that come and go in many like
 * records, but a map that keeps doing it on its own holds data, and does better as a hash table. */
static bool is_restless(const struct node *node) {
    return node_is_extended(node) && record_block_of(node)->reshapes == MOST_RESHAPES;
}

scal_status record_close_gaps(struct node *record) {
    if (record_end(record) == node_size(record)) {
        return SCAL_OK;
    }
    if (is_restless(record)) {
        return record_spill(record, 0);
    }
    struct shape *shape = NULL;
    TRY(shape_without_gaps(record, NULL, &shape));
    adopt_shape(record, shape);
    return SCAL_OK;
}

/* Makes space for one more value. The shape tells how far records like this one went on. */
static scal_status grow(struct node *node, const struct shape *shape) {
    size_t needed = node_size(node) + 1;
    if (needed <= record_space(node)) {
        return SCAL_OK;
    }
    size_t foreseen =
        size_min(shape->count, size_max(needed < INLINE_MAX ? needed + needed / 2 : 2 * needed, 4));
    size_t space = shape->count > needed ? foreseen : needed + needed / 8;
    return record_set_space(node, size_min(space, SHAPE_KEYS_MAX));
}

/* Brings about that the record has no gaps, its shape goes on with `key`, and there is space. */
static scal_status prepare_for(struct node *node, const struct slot *key) {
    size_t size = node_size(node);
    const struct shape *shape = node->shape;
    if (record_end(node) == size) {
        if (size < shape->count && shape_keys_equal(&shape->keys[size], key)) {
            return grow(node, shape);
        }
        if (size == shape->count && shape_can_append(shape)) {
            TRY(grow(node, shape));
            return shape_append(&node->shape, key);
        }
    }
    struct shape *other = NULL;
    TRY(shape_without_gaps(node, key, &other));
    if (grow(node, other) != SCAL_OK) {
        shape_release(other);
        return SCAL_NO_MEMORY;
    }
    adopt_shape(node, other);
    return SCAL_OK;
}

static scal_status record_add(struct node *node, struct place *place, struct slot key,
                              struct slot value) {
    size_t size = node_size(node);
    if (!shape_admit_key(node->shape->allocator, &key) || size == SHAPE_KEYS_MAX ||
        is_restless(node)) {
        TRY(record_spill(node, 1));
        return table_add_afresh(node, place, key, value);
    }
    TRY(prepare_for(node, &key));
    record_append(node, value);
    record_at(node, size, &place->entry);
    /* The shape has a copy of its own. */
    slot_drop(key, node->shape->allocator);
    return SCAL_OK;
}

static scal_status record_reserve(struct node *node, size_t size) {
    return record_spill(node, size - size_min(size, node_size(node)));
}

static scal_status record_shrink(struct node *node) {
    size_t size = node_size(node);
    if (node->shape->references == 1 && node->shape->count != size) {
        struct shape *shape = NULL;
        TRY(shape_without_gaps(node, NULL, &shape));
        adopt_shape(node, shape);
    }
    size_t end = record_end(node);
    return node_is_extended(node) && end < record_space(node) ? record_set_space(node, end)
                                                              : SCAL_OK;
}

static size_t record_capacity(const struct node *node) { return node_size(node); }

const struct engine record_engine = {
    .at = record_at,
    .erase = record_erase,
    .release = record_release,
    .bytes = record_bytes,
    .search = record_search,
    .add = record_add,
    .seek = record_seek,
    .reserve = record_reserve,
    .capacity = record_capacity,
    .shrink = record_shrink,
    .spill = record_spill,
};
