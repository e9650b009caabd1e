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

static inline size_t page_bytes(size_t capacity, size_t width) {
    return sizeof(struct page) + capacity * (sizeof(struct slot) + width);
}

/* The link that leads to `page`, which is at `level`: 0 for a leaf. */
static inline struct link link_to(struct page *page, size_t level) {
    struct link link = {page, level == 0 ? page->count : 0};
    for (size_t index = 0; level != 0 && index < page->count; index++) {
        link.size += page_links(page)[index].size;
    }
    return link;
}

/* An empty page, or NULL. It needs page_settle() or pages_divide() before any other use. */
struct page *page_create(struct node *node, size_t level, size_t capacity);
void page_free(struct node *node, struct page *page, size_t level);

/* Sets the count, and to match it the key_types and the unused keys. */
void page_settle(struct page *page, size_t count);

void page_insert(struct page *page, size_t index, struct slot key, const void *payload,
                 size_t width);
void page_remove(struct page *page, size_t index, size_t width);

/* Moves entries between two neighbours, in order, until the left one has `left_count`. */
void pages_divide(struct page *left, struct page *right, size_t left_count, size_t width);

/* Frees the child at `index` of a branch at `level`, and removes its link. */
void branch_remove(struct node *node, struct page *branch, size_t index, size_t level);

/* Moves the entries into a new root leaf with room for `capacity`; or starts the tree with one. */
scal_status tree_replace_root_leaf(struct node *node, size_t capacity);

/* Removes roots that have a single child. */
void tree_lower_root(struct node *node);

#endif
