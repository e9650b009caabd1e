#include "containers/engines/record.h"

#include "containers/nodes/nesting.h"

enum { CACHE_WAYS = 4 };

static size_t shape_bytes(size_t count) {
    return sizeof(struct shape) + count * sizeof(struct slot);
}

/* A weak hash will do: a collision costs a comparison, and at worst a shape that is not shared. */
static uint32_t hash_keys(const scal_string *keys, size_t count) {
    uint32_t hash = 0;
    for (size_t index = 0; index < count; index++) {
        const unsigned char *bytes = (const unsigned char *)keys[index].bytes;
        size_t length = keys[index].length;
        size_t sample = length != 0 ? length << 16 | (size_t)bytes[0] << 8 | bytes[length - 1] : 1;
        hash = (hash ^ (uint32_t)sample) * UINT32_C(0x9E3779B1);
    }
    return hash;
}

static struct shape **cache_way(scal_resource *resource, uint32_t hash, size_t way) {
    return &locals_of(resource)->shapes[((hash >> 24) + way) % SHAPE_CACHE_SIZE];
}

static ALWAYS_INLINE bool key_is(const struct slot *key, scal_string string) {
    if (string.length <= SHORT_STRING_MAX) {
        struct slot immediate = slot_of_short_string(string.bytes, string.length);
        return slots_identical(key, &immediate);
    }
    return strings_equal(slot_string(key), string);
}

static bool shape_has_keys(const struct shape *shape, const scal_string *keys) {
    for (size_t index = 0; index < shape->count; index++) {
        if (!key_is(&shape->keys[index], keys[index])) {
            return false;
        }
    }
    return true;
}

static void shape_release(struct shape *shape) {
    if (--shape->references != 0) {
        return;
    }
    scal_resource *resource = shape->allocator->outer;
    for (size_t way = 0; way < CACHE_WAYS; way++) {
        struct shape **cached = cache_way(resource, shape->hash, way);
        *cached = *cached == shape ? NULL : *cached;
    }
    for (size_t index = 0; index < shape->count; index++) {
        slot_drop(shape->keys[index], shape->allocator);
    }
    resource_free(resource, shape, shape_bytes(shape->count));
}

static bool has_repeat(const scal_string *keys, size_t count) {
    for (size_t later = 1; later < count; later++) {
        for (size_t earlier = 0; earlier < later; earlier++) {
            if (strings_equal(keys[earlier], keys[later])) {
                return true;
            }
        }
    }
    return false;
}

static scal_status shape_create(scal_allocator *allocator, const scal_string *keys, size_t count,
                                uint32_t hash, struct shape **created) {
    struct shape *shape = resource_allocate(allocator->outer, shape_bytes(count));
    if (shape == NULL) {
        return SCAL_NO_MEMORY;
    }
    shape->allocator = allocator;
    shape->references = 1;
    shape->hash = hash;
    shape->count = (uint32_t)count;
    scal_status status = SCAL_OK;
    for (size_t index = 0; index < count; index++) {
        shape->keys[index] = slot_nil();
        if (status == SCAL_OK) {
            status = slot_of_string(allocator->outer, keys[index], &shape->keys[index]);
        }
    }
    if (status != SCAL_OK) {
        shape_release(shape);
        return status;
    }
    *created = shape;
    return SCAL_OK;
}

/* Finds the shape in the cache, or makes it in place of the least used. */
static scal_status shape_obtain(scal_allocator *allocator, const scal_string *keys, size_t count,
                                struct shape **shape) {
    uint32_t hash = hash_keys(keys, count);
    struct shape **victim = cache_way(allocator->outer, hash, 0);
    for (size_t way = 0; way < CACHE_WAYS; way++) {
        struct shape **cached = cache_way(allocator->outer, hash, way);
        struct shape *found = *cached;
        if (found != NULL && found->hash == hash && found->count == count &&
            found->allocator == allocator && shape_has_keys(found, keys)) {
            found->references++;
            *shape = found;
            return SCAL_OK;
        }
        if (*victim != NULL && (found == NULL || found->references < (*victim)->references)) {
            victim = cached;
        }
    }
    if (!has_repeat(keys, count)) {
        TRY(shape_create(allocator, keys, count, hash, shape));
        *victim = *shape;
    }
    return SCAL_OK;
}

scal_status record_create(scal_allocator *allocator, const scal_string *keys,
                          const struct slot *values, size_t count, struct node **created) {
    struct shape *shape = NULL;
    TRY(shape_obtain(allocator, keys, count, &shape));
    if (shape == NULL) {
        return SCAL_OK;
    }
    struct node *node = NULL;
    if (node_create(allocator, FORM_RECORD, AS_SCOPED_ELEMENT, count, &node) != SCAL_OK) {
        shape_release(shape);
        return SCAL_NO_MEMORY;
    }
    node->shape = shape;
    node->count = node->capacity;
    for (size_t index = 0; index < count; index++) {
        node_inline_slots(node)[index] = values[index];
        node_adopt(node, &values[index]);
        node_raise_over(node, &values[index]);
    }
    *created = node;
    return SCAL_OK;
}

static void record_at(struct node *node, size_t position, struct entry *entry) {
    entry->key = &node->shape->keys[position];
    entry->value = &node_inline_slots(node)[position];
}

static size_t record_seek(struct node *node, size_t position) {
    while (position < node->capacity && slot_is_nil(&node_inline_slots(node)[position])) {
        position++;
    }
    return position < node->capacity ? position : SCAL_NO_INDEX;
}

static scal_status record_search(struct node *node, const scal_value *key, enum search search,
                                 struct place *place) {
    (void)search;
    size_t count = key->type == SCAL_VALUE_STRING ? node->capacity : 0;
    size_t position = 0;
    while (position < count && !key_is(&node->shape->keys[position], key->as.string)) {
        position++;
    }
    record_at(node, position, &place->entry);
    place->found = position < count && !slot_is_nil(place->entry.value);
    place->position = position;
    place->count = place->found;
    return SCAL_OK;
}

static void record_erase(struct node *node, size_t position) {
    node_inline_slots(node)[position] = slot_nil();
    node->count--;
}

static void record_release(struct node *node) {
    struct shape *shape = node->shape;
    node->allocator = shape->allocator;
    node_set_form(node, FORM_UNORDERED_MAP);
    shape_release(shape);
}

/* Copies the keys, each with a nil for its value, so that a failure has no values to hand back. */
static scal_status copy_keys(struct node *table, struct node *record, size_t spare) {
    TRY(node_reserve_more(table, record->count + spare));
    for (size_t position = record_seek(record, 0); position != SCAL_NO_INDEX;
         position = record_seek(record, position + 1)) {
        scal_value key;
        struct place place;
        struct slot copy;
        slot_read(&record->shape->keys[position], &key);
        TRY(table_engine.search(table, &key, SEARCH_ADD, &place));
        TRY(slot_of_string(table->allocator->outer, key.as.string, &copy));
        TRY(table_engine.add(table, &place, copy, slot_nil()));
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
        node_exchange(&table, filled++, node_inline_slots(node)[position]);
    }
    record_release(node);
    node->is_inline = false;
    node->body = table.body;
    node->key_ops = NULL;
    node->version++;
    if (node->body != NULL) {
        node->body->anchor.parent = (uintptr_t)node;
    }
    return SCAL_OK;
}

static scal_status record_reserve(struct node *node, size_t size) {
    return record_spill(node, size - size_min(size, node->count));
}

static size_t record_capacity(const struct node *node) { return node->count; }

const struct engine record_engine = {
    .at = record_at,
    .erase = record_erase,
    .release = record_release,
    .search = record_search,
    .seek = record_seek,
    .reserve = record_reserve,
    .capacity = record_capacity,
    .spill = record_spill,
};
