/* One growing block: the storage of vectors, tuples, packed numbers, strings and bits. */
#ifndef SCAL_ARRAY_H
#define SCAL_ARRAY_H

#include "containers/nodes/array_layout.h"
#include "containers/nodes/engine.h"

/* A list that is built with more elements gets a body. Inline space is wasted once outgrown. */
enum { INLINE_LIST_MAX = 16 };

/* The bytes of one packed number. */
static inline size_t packing_width(scal_packing packing) {
    static const unsigned char widths[] = {sizeof(struct slot), 1, 2, 4, 8, 1, 2, 4, 4, 8};
    return widths[packing];
}

/* The engine functions that do not depend on what an element is. */
scal_status array_reserve(struct node *node, size_t size);
size_t array_capacity(const struct node *node);
size_t array_bytes(const struct node *node);
scal_status array_shrink(struct node *node);
void array_empty(struct node *node);
void array_release(struct node *node);
scal_status array_duplicate(struct node *to, struct node *from);

/* Sets the size within the capacity, and keeps the zero after a string. */
static inline void array_set_size(struct node *node, size_t size) {
    node->body->size = size;
    if (node->form == FORM_STRING && array_data(node) != NULL) {
        ((char *)array_data(node))[size] = '\0';
    }
}

/* The same for a form with HAS_SLOT_ARRAY, which may be inline. */
static inline void array_set_slot_count(struct node *node, size_t size) {
    if (node->is_inline) {
        node_set_inline_size(node, size);
    } else {
        node->body->size = size;
    }
}

scal_status array_grow_by_one(struct node *node);

static inline scal_status array_reserve_one(struct node *node) {
    return LIKELY(node_size(node) < array_capacity(node)) ? SCAL_OK : array_grow_by_one(node);
}

/* Makes an empty node with HAS_SLOT_ARRAY keep its elements inline. */
static inline void array_start_inline(struct node *node) {
    ASSERT(!node->is_inline && node->body == NULL && node->key_ops == NULL && !node->is_registered);
    node->is_inline = true;
    node->count = 0;
}

/* Turns the ring of a body that was a deque's until its first element is at the start. */
void array_straighten(struct node *node);

/* Moves the slots of an inline array into a block, so that the node needs only one inline slot. */
scal_status array_extend(struct node *node, size_t capacity);

/* Decodes element `index` of packed numbers, which need not be aligned. */
struct slot packed_load(const void *data, scal_packing packing, size_t index);

enum { WORD_BITS = 64 };

/* Bits lie in 64-bit words, lowest first; those past the size, in the last word, are zero. */
static inline size_t words_for_bits(size_t bits) {
    return bits / WORD_BITS + (bits % WORD_BITS != 0);
}

#endif
