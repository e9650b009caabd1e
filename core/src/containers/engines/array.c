#include "containers/engines/array.h"

static size_t bytes_for(const struct node *node, size_t capacity) {
    if (node->form == FORM_BITVECTOR) {
        return words_for_bits(capacity) * sizeof(uint64_t);
    }
    size_t bytes = size_product(capacity, packing_width(forms[node->form].packing));
    return node->form == FORM_STRING && bytes != SIZE_MAX ? bytes + 1 : bytes;
}

size_t array_capacity(const struct node *node) {
    if (node->is_inline) {
        return node->capacity;
    }
    return node->body != NULL ? array_of(node)->capacity : 0;
}

static scal_status set_capacity(struct node *node, size_t capacity) {
    bool had_body = node->body != NULL;
    TRY(node_ensure_body(node, sizeof(struct array)));
    struct array *array = array_of(node);
    void *data = resource_reallocate(node->allocator->outer, array->data,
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

static scal_status array_spill(struct node *node, size_t spare) {
    struct node spilled = node_temporary(node->allocator, node->form);
    size_t size = node->count;
    if (size + spare != 0) {
        TRY(set_capacity(&spilled, size + spare));
        memcpy(array_data(&spilled), node_inline_slots(node), size * sizeof(struct slot));
        spilled.body->size = size;
        spilled.body->anchor.parent = (uintptr_t)node;
    }
    node->is_inline = false;
    node->body = spilled.body;
    node->key_ops = NULL;
    for (size_t index = 0; index < size; index++) {
        node_adopt(node, &array_slots(node)[index]);
    }
    return SCAL_OK;
}

scal_status array_reserve(struct node *node, size_t size) {
    size_t capacity = array_capacity(node);
    if (size <= capacity) {
        return SCAL_OK;
    }
    capacity =
        node->form == FORM_BITVECTOR
            ? size_max(size, WORD_BITS * grown_capacity(capacity / WORD_BITS, 0, sizeof(uint64_t)))
            : grown_capacity(capacity, size, packing_width(forms[node->form].packing));
    return node->is_inline ? array_spill(node, capacity - node->count)
                           : set_capacity(node, capacity);
}

scal_status array_shrink(struct node *node) {
    size_t size = node_size(node);
    return node->is_inline || size == array_capacity(node) ? SCAL_OK : set_capacity(node, size);
}

void array_empty(struct node *node) {
    if (node->is_inline) {
        node->count = 0;
    } else {
        array_set_size(node, 0);
    }
}

void array_release(struct node *node) {
    if (!node->is_inline) {
        struct array *array = array_of(node);
        resource_free(node->allocator->outer, array->data, bytes_for(node, array->capacity));
        resource_free(node->allocator->outer, array, sizeof *array);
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
    entry->key = NULL;
    entry->value = &array_slots(node)[position];
}

static scal_status array_insert(struct node *node, size_t position, struct slot value) {
    TRY(array_reserve_one(node));
    struct slot *slots = array_slots(node);
    size_t size = node->is_inline ? node->count++ : node->body->size++;
    if (position != size) {
        memmove(slots + position + 1, slots + position, (size - position) * sizeof *slots);
    }
    slots[position] = value;
    node_adopt(node, &value);
    return SCAL_OK;
}

static void array_erase(struct node *node, size_t position) {
    struct slot *slots = array_slots(node);
    size_t size = node->is_inline ? --node->count : --node->body->size;
    if (position != size) {
        memmove(slots + position, slots + position + 1, (size - position) * sizeof *slots);
    }
}

const struct engine array_engine = {
    .at = array_at,
    .erase = array_erase,
    .release = array_release,
    .insert = array_insert,
    .reserve = array_reserve,
    .capacity = array_capacity,
    .shrink = array_shrink,
    .empty = array_empty,
    .spill = array_spill,
};
