#include "containers/engines/array.h"

#include "containers/engines/growth.h"

/* Up to this size a nested vector grows without a body, which would take as much as four elements.
 * Its elements then name the node as their parent, so a move has to visit them. */
enum { SHORT_LIST_MAX = 32 };

static size_t bytes_for(const struct node *node, size_t capacity) {
    if (node->form == FORM_BITVECTOR) {
        return words_for_bits(capacity) * sizeof(uint64_t);
    }
    size_t bytes = size_product(capacity, packing_width(forms[node->form].packing));
    return node->form == FORM_STRING && bytes != SIZE_MAX ? bytes + 1 : bytes;
}

size_t array_capacity(const struct node *node) {
    if (node->is_inline) {
        return node->count != EXTENDED ? node->capacity : node_extension(node)->extent;
    }
    return node->body != NULL ? array_of(node)->capacity : 0;
}

static scal_status set_capacity(struct node *node, size_t capacity) {
    bool had_body = node->body != NULL;
    TRY(node_ensure_body(node, sizeof(struct array)));
    struct array *array = array_of(node);
    void *data = growable_resize(node->allocator->outer, array->data,
                                 bytes_for(node, array->capacity), bytes_for(node, capacity));
    if (data == NULL) {
        if (!had_body) {
            array_release(node);
            node->body = NULL;
        }
        return SCAL_NO_MEMORY;
    }
    array->data = data;
    array->capacity = node->form == FORM_BITVECTOR ? round_up(capacity, WORD_BITS) : capacity;
    array_set_size(node, array->body.size);
    return SCAL_OK;
}

/* Makes `node`, which is inline, have `capacity` slots in a body. */
static scal_status move_to_body(struct node *node, size_t capacity) {
    struct node spilled = node_temporary(node->allocator, node->form);
    size_t size = node_size(node);
    if (capacity != 0) {
        TRY(set_capacity(&spilled, capacity));
        memcpy(array_data(&spilled), array_slots(node), size * sizeof(struct slot));
        spilled.body->size = size;
        spilled.body->anchor.parent = (uintptr_t)node;
    }
    array_release(node);
    node->is_inline = false;
    node->body = spilled.body;
    node->key_ops = NULL;
    node_give_up_inline_space(node);
    for (size_t index = 0; index < size; index++) {
        node_adopt(node, &array_slots(node)[index]);
    }
    return SCAL_OK;
}

static scal_status array_spill(struct node *node, size_t spare) {
    return move_to_body(node, node_size(node) + spare);
}

static scal_status set_capacity_in_words(struct node *node, size_t words) {
    return set_capacity(node, size_product(words, WORD_BITS));
}

scal_status array_reserve(struct node *node, size_t size) {
    size_t capacity = array_capacity(node);
    /* Only a body can remember that its capacity was asked for, and so must outlast a clear. */
    if (size <= capacity) {
        return node_is_extended(node) ? move_to_body(node, capacity) : SCAL_OK;
    }
    if (node->form == FORM_BITVECTOR) {
        return grow_storage(node, capacity / WORD_BITS, words_for_bits(size), sizeof(uint64_t),
                            set_capacity_in_words);
    }
    return grow_storage(node, capacity, size, packing_width(forms[node->form].packing),
                        node->is_inline ? move_to_body : set_capacity);
}

scal_status array_extend(struct node *node, size_t capacity) {
    size_t size = node_size(node);
    ASSERT(node->is_inline && size <= capacity && capacity != 0 && capacity <= EXTENSION_MAX);
    bool was_extended = node_is_extended(node);
    struct slot *slots =
        growable_resize(node->allocator->outer, was_extended ? array_slots(node) : NULL,
                        array_bytes(node), capacity * sizeof *slots);
    if (slots == NULL) {
        return SCAL_NO_MEMORY;
    }
    if (!was_extended) {
        memcpy(slots, node_inline_slots(node), size * sizeof *slots);
    }
    node->count = EXTENDED;
    *node_extension(node) =
        (struct extension){.size = size & EXTENSION_MAX, .extent = capacity & EXTENSION_MAX};
    extension_set_block(node_extension(node), slots);
    return SCAL_OK;
}

scal_status array_grow_by_one(struct node *node) {
    size_t size = node_size(node);
    bool is_plain_element = node->is_fixed && !node->is_registered;
    if (!node->is_inline && node->body == NULL && node->form == FORM_VECTOR && is_plain_element) {
        array_start_inline(node);
        return SCAL_OK;
    }
    if (!node->is_inline || size >= SHORT_LIST_MAX) {
        return array_reserve(node, room_for_one_more(size));
    }
    /* 2, 4, 6, 10, 16, 24, 32: even, so that no block needs padding. */
    TRY(array_extend(node, size_min(round_up(size + size_max(size / 2, 1), 2), SHORT_LIST_MAX)));
    node_give_up_inline_space(node);
    return SCAL_OK;
}

scal_status array_shrink(struct node *node) {
    size_t size = node_size(node);
    if (size == array_capacity(node)) {
        return SCAL_OK;
    }
    if (node->is_inline) {
        return node_is_extended(node) ? array_extend(node, size) : SCAL_OK;
    }
    return set_capacity(node, size);
}

static void reverse_slots(struct slot *first, struct slot *end) {
    for (; end - first > 1; first++) {
        struct slot kept = *first;
        *first = *--end;
        *end = kept;
    }
}

void array_straighten(struct node *node) {
    struct array *array = array_of(node);
    struct slot *slots = array->data;
    if (array->head != 0) {
        reverse_slots(slots, slots + array->head);
        reverse_slots(slots + array->head, slots + array->capacity);
        reverse_slots(slots, slots + array->capacity);
        array->head = 0;
    }
}

void array_empty(struct node *node) {
    if (node->is_inline) {
        node_set_inline_size(node, 0);
    } else {
        array_set_size(node, 0);
    }
}

size_t array_bytes(const struct node *node) {
    if (node->is_inline) {
        return node_is_extended(node) ? bytes_for(node, array_capacity(node)) : 0;
    }
    return sizeof(struct array) + bytes_for(node, array_capacity(node));
}

void array_release(struct node *node) {
    scal_resource *resource = node->allocator->outer;
    if (node_is_extended(node)) {
        growable_free(resource, array_slots(node), array_bytes(node));
    } else if (!node->is_inline) {
        struct array *array = array_of(node);
        resource_free(resource, array->data, bytes_for(node, array->capacity));
        resource_free(resource, array, sizeof *array);
    }
}

scal_status array_duplicate(struct node *to, struct node *from) {
    size_t size = node_size(from);
    TRY(array_reserve(to, size));
    memcpy(array_data(to), array_data(from), bytes_for(from, size));
    to->body->size = size;
    return SCAL_OK;
}

static void array_at(struct node *node, size_t position, struct entry *entry) {
    ASSERT(position < node_size(node));
    entry->key = NULL;
    entry->value = &array_slots(node)[position];
}

static scal_status array_insert(struct node *node, size_t position, struct slot value) {
    TRY(array_reserve_one(node));
    struct slot *slots = array_slots(node);
    size_t size = node_size(node);
    ASSERT(position <= size);
    if (position != size) {
        memmove(slots + position + 1, slots + position, (size - position) * sizeof *slots);
    }
    slots[position] = value;
    array_set_slot_count(node, size + 1);
    node_adopt(node, &value);
    return SCAL_OK;
}

static void array_erase(struct node *node, size_t position) {
    struct slot *slots = array_slots(node);
    size_t size = node_size(node) - 1;
    ASSERT(position <= size);
    if (position != size) {
        memmove(slots + position, slots + position + 1, (size - position) * sizeof *slots);
    }
    array_set_slot_count(node, size);
}

const struct engine array_engine = {
    .at = array_at,
    .erase = array_erase,
    .release = array_release,
    .bytes = array_bytes,
    .insert = array_insert,
    .reserve = array_reserve,
    .capacity = array_capacity,
    .shrink = array_shrink,
    .empty = array_empty,
    .spill = array_spill,
};
