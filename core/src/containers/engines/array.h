/* One growing block: the storage of vectors, tuples, packed numbers, strings and bits. */
#ifndef SCAL_ARRAY_H
#define SCAL_ARRAY_H

#include "containers/nodes/engine.h"

struct array {
    struct body body;
    void *data;
    size_t capacity; /* in elements */
};

static inline struct array *array_of(const struct node *node) { return (struct array *)node->body; }

static inline void *array_data(const struct node *node) {
    return node->body != NULL ? array_of(node)->data : NULL;
}

/* The elements of a node on array_engine. */
static inline struct slot *array_slots(struct node *node) {
    return node->is_inline ? node_inline_slots(node) : array_data(node);
}

/* The bytes of one packed number. */
static inline size_t packing_width(scal_packing packing) {
    static const unsigned char widths[] = {sizeof(struct slot), 1, 2, 4, 8, 1, 2, 4, 4, 8};
    return widths[packing];
}

/* The engine functions that do not depend on what an element is. */
scal_status array_reserve(struct node *node, size_t size);
size_t array_capacity(const struct node *node);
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

static inline scal_status array_reserve_one(struct node *node) {
    size_t size = node_size(node);
    return LIKELY(size < array_capacity(node)) ? SCAL_OK
                                               : array_reserve(node, room_for_one_more(size));
}

/* Decodes element `index` of packed numbers, which need not be aligned. */
struct slot packed_load(const void *data, scal_packing packing, size_t index);

enum { WORD_BITS = 64 };

/* Bits lie in 64-bit words, lowest first; those past the size, in the last word, are zero. */
static inline size_t words_for_bits(size_t bits) {
    return bits / WORD_BITS + (bits % WORD_BITS != 0);
}

#endif
