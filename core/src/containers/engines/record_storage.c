#include "containers/engines/record_storage.h"

static size_t block_bytes(size_t capacity) {
    return sizeof(struct record_block) + capacity * sizeof(struct slot);
}

static void free_block(struct node *record) {
    if (node_is_extended(record)) {
        struct record_block *block = record_block_of(record);
        growable_free(node_resource(record), block, block_bytes(block->capacity));
    }
}

/* Keeps the first `inline_count` values in the node, and moves the rest into a new block. */
static scal_status move_to_block(struct node *record, size_t inline_count, size_t space) {
    size_t size = node_size(record);
    size_t end = record_end(record);
    ASSERT(inline_count < record->capacity && inline_count < space && end <= space);
    struct record_block *block =
        growable_allocate(node_resource(record), block_bytes(space - inline_count));
    if (block == NULL) {
        return SCAL_NO_MEMORY;
    }
    *block = (struct record_block){.capacity = (space - inline_count) & EXTENSION_MAX};
    for (size_t position = inline_count; position < end; position++) {
        block->values[position - inline_count] = *record_value(record, position);
    }
    struct slot *slots = node_inline_slots(record);
    if (node_is_extended(record)) {
        ASSERT(inline_count <= node_extension(record)->inline_count);
        free_block(record);
    } else {
        memmove(slots + 1, slots, inline_count * sizeof *slots);
    }
    record->count = EXTENDED;
    *node_extension(record) = (struct extension){.size = size & EXTENSION_MAX,
                                                 .extent = end & EXTENSION_MAX,
                                                 .inline_count = inline_count & 31U};
    extension_set_block(node_extension(record), block);
    return SCAL_OK;
}

scal_status record_set_space(struct node *record, size_t space) {
    ASSERT(space <= SHAPE_KEYS_MAX);
    if (!node_is_extended(record)) {
        return move_to_block(record, record->capacity - 1U, space);
    }
    struct extension *extension = node_extension(record);
    struct record_block *block = record_block_of(record);
    size_t capacity = space - size_min(space, extension->inline_count);
    block = growable_resize(node_resource(record), block, block_bytes(block->capacity),
                            block_bytes(capacity));
    if (block == NULL) {
        return SCAL_NO_MEMORY;
    }
    block->capacity = capacity & EXTENSION_MAX;
    extension_set_block(extension, block);
    return SCAL_OK;
}

scal_status record_extend(struct node *record) {
    return move_to_block(record, 0, size_max(record_end(record), 1));
}

size_t record_bytes(const struct node *record) {
    return shape_share(record->shape) +
           (node_is_extended(record) ? block_bytes(record_block_of(record)->capacity) : 0);
}

static void become_blank(struct node *record, enum form form) {
    record->allocator = record->shape->allocator;
    node_set_form(record, form);
    record->is_inline = false;
    record->body = NULL;
    record->key_ops = NULL;
}

void record_release(struct node *record) {
    struct shape *shape = record->shape;
    free_block(record);
    become_blank(record, FORM_EMPTY_RECORD);
    shape_release(shape);
}

scal_status record_start(struct node *node, struct shape *shape, size_t count) {
    ASSERT(node_is(node, IS_BLANK) && record_is_allowed(node));
    ASSERT(shape->allocator == node->allocator && count <= shape->count);
    enum form blank_form = (enum form)node->form;
    node->shape = shape;
    node_set_form(node, FORM_RECORD);
    node->is_inline = true;
    node->count = 0;
    for (size_t position = 0; position < node->capacity; position++) {
        node_inline_slots(node)[position] = slot_nil();
    }
    if (count > node->capacity && record_set_space(node, count) != SCAL_OK) {
        become_blank(node, blank_form);
        return SCAL_NO_MEMORY;
    }
    return SCAL_OK;
}
