#include "containers/engines/small_map.h"

#include "containers/engines/record.h"

struct small_entry {
    struct slot key; /* nil in a gap, and after the last entry */
    struct slot value;
};

static struct small_entry *entries_of(struct node *node) {
    return node_is_extended(node) ? extension_block(node_extension(node))
                                  : (void *)node_inline_slots(node);
}

static size_t small_map_capacity(const struct node *node) {
    return node_is_extended(node) ? node_extension(node)->extent : node->capacity / 2U;
}

static size_t small_map_bytes(const struct node *node) {
    return node_is_extended(node) ? small_map_capacity(node) * sizeof(struct small_entry) : 0;
}

size_t small_map_end(struct node *node) {
    size_t end = small_map_capacity(node);
    while (end != 0 && slot_is_nil(&entries_of(node)[end - 1].key)) {
        end--;
    }
    return end;
}

static void small_map_at(struct node *node, size_t position, struct entry *entry) {
    ASSERT(position < small_map_capacity(node));
    entry->key = &entries_of(node)[position].key;
    entry->value = &entries_of(node)[position].value;
}

static size_t small_map_seek(struct node *node, size_t position) {
    for (size_t capacity = small_map_capacity(node); position < capacity; position++) {
        if (!slot_is_nil(&entries_of(node)[position].key)) {
            return position;
        }
    }
    return SCAL_NO_INDEX;
}

static scal_status small_map_search(struct node *node, const scal_value *key, enum search search,
                                    struct place *place) {
    (void)search;
    const struct small_entry *entries = entries_of(node);
    struct slot sought;
    size_t capacity = slot_of_immediate(key, &sought) ? small_map_capacity(node) : 0;
    size_t position = 0;
    while (position < capacity && !slots_identical(&entries[position].key, &sought)) {
        position++;
    }
    place->found = position < capacity;
    place->count = place->found;
    place->position = place->found ? position : node_size(node);
    if (place->found) {
        small_map_at(node, position, &place->entry);
    }
    return SCAL_OK;
}

static void small_map_erase(struct node *node, size_t position) {
    ASSERT(position < small_map_end(node) && !slot_is_nil(&entries_of(node)[position].key));
    entries_of(node)[position].key = slot_nil();
    node_set_inline_size(node, node_size(node) - 1);
}

static void close_gaps(struct node *node) {
    struct small_entry *entries = entries_of(node);
    size_t end = small_map_end(node);
    size_t filled = 0;
    for (size_t position = 0; position < end; position++) {
        struct small_entry entry = entries[position];
        entries[position].key = slot_nil();
        if (!slot_is_nil(&entry.key)) {
            entries[filled++] = entry;
        }
    }
    ASSERT(filled == node_size(node));
    if (filled != end) {
        node_note_change(node);
    }
}

/* Moves the entries into a block for `capacity`, which none of them lies beyond. */
static scal_status set_capacity(struct node *node, size_t capacity) {
    size_t size = node_size(node);
    size_t end = small_map_end(node);
    bool was_extended = node_is_extended(node);
    ASSERT(end <= capacity);
    struct small_entry *entries =
        growable_resize(node->allocator->outer, was_extended ? entries_of(node) : NULL,
                        small_map_bytes(node), capacity * sizeof *entries);
    if (entries == NULL) {
        return SCAL_NO_MEMORY;
    }
    if (!was_extended) {
        memcpy(entries, entries_of(node), end * sizeof *entries);
    }
    for (size_t position = end; position < capacity; position++) {
        entries[position].key = slot_nil();
    }
    node->count = EXTENDED;
    *node_extension(node) =
        (struct extension){.size = size & EXTENSION_MAX, .extent = capacity & EXTENSION_MAX};
    extension_set_block(node_extension(node), entries);
    return SCAL_OK;
}

static void small_map_release(struct node *node) {
    if (node_is_extended(node)) {
        growable_free(node->allocator->outer, entries_of(node), small_map_bytes(node));
    }
    node_set_form(node, FORM_EMPTY_RECORD);
    node->is_inline = false;
    node->body = NULL;
    node->key_ops = NULL;
}

scal_status small_map_start(struct node *node, size_t count) {
    ASSERT(node_is(node, IS_BLANK) && !node->is_registered && count <= SMALL_MAP_MAX);
    node_set_form(node, FORM_SMALL_MAP);
    node->is_inline = true;
    node->count = 0;
    for (size_t index = 0; index < node->capacity; index++) {
        node_inline_slots(node)[index] = slot_nil();
    }
    if (count > small_map_capacity(node) && set_capacity(node, count) != SCAL_OK) {
        small_map_release(node);
        return SCAL_NO_MEMORY;
    }
    return SCAL_OK;
}

static scal_status small_map_spill(struct node *node, size_t spare) {
    struct node table = node_temporary(node->allocator, FORM_UNORDERED_MAP);
    TRY(node_reserve_more(&table, node_size(node) + size_min(spare, MAX_REQUEST)));
    close_gaps(node);
    for (size_t position = 0; position < node_size(node); position++) {
        struct place place;
        struct small_entry entry = entries_of(node)[position];
        /* The table has room, and these keys need no callback. */
        (void)table_add_afresh(&table, &place, entry.key, entry.value);
    }
    small_map_release(node);
    node_set_form(node, FORM_UNORDERED_MAP);
    node_give_up_inline_space(node);
    node->body = table.body;
    if (node->body != NULL) {
        node->body->anchor.parent = (uintptr_t)node;
    }
    return SCAL_OK;
}

/* Puts an entry after the others, of which there are fewer than the capacity. */
static size_t append(struct node *node, struct small_entry entry) {
    if (small_map_end(node) == small_map_capacity(node)) {
        close_gaps(node);
    }
    size_t position = small_map_end(node);
    entries_of(node)[position] = entry;
    node_set_inline_size(node, node_size(node) + 1);
    return position;
}

static scal_status small_map_add(struct node *node, struct place *place, struct slot key,
                                 struct slot value) {
    size_t size = node_size(node);
    if (!small_map_admits(&key) || size == SMALL_MAP_MAX) {
        TRY(small_map_spill(node, 1));
        return table_add_afresh(node, place, key, value);
    }
    if (size == small_map_capacity(node)) {
        TRY(set_capacity(node, size_min(size + 1 + size / 8, SMALL_MAP_MAX)));
        node_give_up_inline_space(node);
    }
    small_map_at(node, append(node, (struct small_entry){key, value}), &place->entry);
    node_adopt(node, &value);
    return SCAL_OK;
}

static void small_map_renew(struct node *node, size_t position) {
    struct small_entry entry = entries_of(node)[position];
    small_map_erase(node, position);
    (void)append(node, entry);
}

static scal_status small_map_reserve(struct node *node, size_t size) {
    return small_map_spill(node, size - size_min(size, node_size(node)));
}

static scal_status small_map_shrink(struct node *node) {
    if (!node_is_extended(node) || node_size(node) == small_map_capacity(node)) {
        return SCAL_OK;
    }
    close_gaps(node);
    return set_capacity(node, node_size(node));
}

const struct engine small_map_engine = {
    .at = small_map_at,
    .erase = small_map_erase,
    .release = small_map_release,
    .bytes = small_map_bytes,
    .search = small_map_search,
    .add = small_map_add,
    .seek = small_map_seek,
    .reserve = small_map_reserve,
    .capacity = small_map_capacity,
    .shrink = small_map_shrink,
    .renew = small_map_renew,
    .spill = small_map_spill,
};
