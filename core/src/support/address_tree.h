/* An intrusive set of places in memory, ordered by address. It answers "which of my blocks does
 * this address lie in?" and needs no memory of its own, so it works when memory has run out.
 *
 * It is a splay tree (Sleator and Tarjan, 1985): each operation takes amortized O(log n), and O(1)
 * when it is next to the previous one. An empty tree is a NULL root. */
#ifndef SCAL_ADDRESS_TREE_H
#define SCAL_ADDRESS_TREE_H

#include <stdint.h>

/* Its own address is its key. */
struct address_node {
    struct address_node *lower;
    struct address_node *higher;
};

void address_tree_insert(struct address_node **root, struct address_node *node);
void address_tree_remove(struct address_node **root, struct address_node *node);

/* The highest node that is not above `address`, or NULL. */
struct address_node *address_tree_floor(struct address_node **root, uintptr_t address);

/* Removes and returns the highest node; NULL if there is none. */
struct address_node *address_tree_pop(struct address_node **root);

#endif
