/* One page of the tree: its memory, and moving entries in it. A `width` is that of the payload, the
 * value or the link that goes with each key. */
#ifndef SCAL_TREE_PAGE_H
#define SCAL_TREE_PAGE_H

#include "containers/engines/tree.h"

static inline size_t payload_width(const struct node *node, size_t level) {
    if (level != 0) {
        return sizeof(struct link);
    }
    return node_is(node, IS_MAP) ? sizeof(struct slot) : 0;
}

static inline void page_set_key(struct page *page, size_t index, struct slot key) {
    page->keys[index] = key;
    page->key_types &= key_types_of(slot_tag(&key));
}

/* An empty page, or NULL. */
struct page *page_create(struct node *node, size_t level, size_t capacity);
void page_free(struct node *node, struct page *page, size_t level);

void page_insert(struct page *page, size_t index, struct slot key, const void *payload,
                 size_t width);
void page_remove(struct page *page, size_t index, size_t width);

/* Moves entries between two neighbours, in order, until the left one has `left_count`. */
void pages_divide(struct page *left, struct page *right, size_t left_count, size_t width);

#endif
