/* Where the elements of a form that is one array lie. engines/array.c changes them. */
#ifndef SCAL_ARRAY_LAYOUT_H
#define SCAL_ARRAY_LAYOUT_H

#include "containers/nodes/node.h"

/* A deque has this body too, so that it can take over a vector's, and the other way round. */
struct array {
    struct body body;
    void *data;
    size_t capacity; /* in elements */
    size_t head;     /* where a deque's first element is; 0 in an array */
};

static inline struct array *array_of(const struct node *node) {
    ASSERT(!node->is_inline);
    return (struct array *)node->body;
}

static inline void *array_data(const struct node *node) {
    return node->body != NULL ? array_of(node)->data : NULL;
}

static inline struct slot *array_slots(struct node *node) {
    ASSERT(node_is(node, HAS_SLOT_ARRAY));
    if (!node->is_inline) {
        return array_data(node);
    }
    return LIKELY(node->count != EXTENDED) ? node_inline_slots(node)
                                           : extension_block(node_extension(node));
}

#endif
