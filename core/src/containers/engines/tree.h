/* A B+ tree. The entries lie in order in the leaves; branches above them lead a search down.
 *
 *     branch    keys   10        40          Key i of a branch is a borrowed copy of the least
 *               links  (page, 3) (page, 2)   key under link i. A link counts the entries under
 *                        |         |         it, which gives ranks and positions in O(log n).
 *     leaves    keys   10 20 30  40 50
 *               values  a  b  c   d  e       A set has no values.
 *
 * All leaves are equally deep. No page is empty, apart from a root that is a leaf, and a root that
 * is a branch has at least two links. */
#ifndef SCAL_TREE_H
#define SCAL_TREE_H

#include "containers/nodes/engine.h"

enum { PAGE_CAPACITY = 32, SMALLEST_LEAF = 2 };

/* The word of each unused key. No integer comes after it, and as a float it is NaN, so a search for
 * a number need not know where the keys end. */
#define UNUSED_KEY INT64_MAX

enum { ALL_INTEGERS = 1, ALL_FLOATS = 2 };

struct page {
    uint32_t count;
    uint16_t capacity;  /* PAGE_CAPACITY, except in a root leaf, which doubles up to that */
    uint16_t key_types; /* what is known of the keys of a whole page: ALL_INTEGERS, ALL_FLOATS */
    struct slot keys[];
};

struct link {
    struct page *page;
    size_t size;
};

/* The latest erase of neighbouring entries, so that a walk can go on past it. */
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
    ASSERT(index < leaf->count);
    entry->key = &leaf->keys[index];
    entry->value = node_is(node, IS_MAP) ? &leaf->keys[leaf->capacity + index] : NULL;
}

/* The engine's functions that its files share. */
void tree_at(struct node *node, size_t position, struct entry *entry);
scal_status tree_shrink(struct node *node);
scal_status tree_search(struct node *node, const scal_value *key, enum search search,
                        struct place *place);

/* The tree of a map in the default order; NULL for any other node. */
static inline struct tree *plain_map_tree(const struct node *node) {
    return node->form == FORM_MAP && node->key_ops == NULL ? tree_of(node) : NULL;
}

/* A quick read for such a tree (see the benchmark's ordered map). False means only that
 * tree_search() must be asked. */
bool tree_try_get_integer(const struct tree *tree, int64_t key, scal_value *result);

#endif
