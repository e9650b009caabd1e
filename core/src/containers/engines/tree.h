/* A B+ tree that counts the entries under each link, for ranks and positions.
 *
 * Every page starts with its keys. In a leaf the values follow; in a branch the links do, and key i
 * is a borrowed copy of the least key under link i. */
#ifndef SCAL_TREE_H
#define SCAL_TREE_H

#include "containers/nodes/engine.h"

enum { PAGE_CAPACITY = 32 };

/* The word of each unused key. No integer comes after it, and as a float it is NaN, so a search for
 * a number need not know where the keys end. */
#define UNUSED_KEY INT64_MAX

enum { ALL_INTEGERS = 1, ALL_FLOATS = 2 };

struct page {
    uint32_t count;
    uint16_t capacity;  /* PAGE_CAPACITY, except in a root leaf that is still growing */
    uint16_t key_types; /* what is known of the keys of a whole page: ALL_INTEGERS, ALL_FLOATS */
    struct slot keys[];
};

struct link {
    struct page *page;
    size_t size;
};

/* The latest erase of a key, so that a walk can go on past it. */
struct erasure {
    uint64_t revision_before;
    size_t position;
    size_t count;
};

struct tree {
    struct body body;
    struct page *root;
    size_t height;       /* of branches above the leaves */
    struct page *finger; /* the leaf last found by position, so that a walk is linear; or NULL */
    size_t finger_position;
    struct erasure erasure;
};

static inline struct tree *tree_of(const struct node *node) { return (struct tree *)node->body; }

static inline uint16_t key_types_of(unsigned tag) {
    return (tag == TAG_INTEGER ? ALL_INTEGERS : 0) | (tag == TAG_FLOAT ? ALL_FLOATS : 0);
}

static inline struct link *page_links(struct page *page) {
    return (struct link *)(void *)(page->keys + PAGE_CAPACITY);
}

static inline void leaf_entry(const struct node *node, struct page *leaf, size_t index,
                              struct entry *entry) {
    entry->key = &leaf->keys[index];
    entry->value = node_is(node, IS_MAP) ? &leaf->keys[leaf->capacity + index] : NULL;
}

scal_status tree_search(struct node *node, const scal_value *key, enum search search,
                        struct place *place);

/* The tree of a map in the default order; NULL for any other node. */
static inline struct tree *plain_map_tree(const struct node *node) {
    return node->form == FORM_MAP && node->key_ops == NULL ? tree_of(node) : NULL;
}

/* A short way for such a tree. False means only that tree_search() must be asked. */
bool tree_try_get_integer(const struct tree *tree, int64_t key, scal_value *result);

#endif
