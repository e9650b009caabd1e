/* Passing the contents of one node to another, without copying an element.
 *
 * A body passes as it is. Inline slots are copied from node to node, so they must fit; and a record
 * can go only to a node with the allocator of its shape. node_prepare_steal() sees to both, and is
 * the only step that can fail. It changes how the contents are stored, never what they are. */
#ifndef SCAL_STEAL_H
#define SCAL_STEAL_H

#include "containers/nodes/engine.h"

/* A temporary node that can stand in for any real one, however many inline slots that has. */
struct stand_in {
    struct node node;
    struct slot more[INLINE_MAX];
};

static inline struct node *stand_in_for(struct stand_in *stand_in, const struct node *real,
                                        scal_allocator *allocator, enum form form) {
    stand_in->node = node_temporary(allocator, form);
    stand_in->node.capacity = real->capacity;
    return &stand_in->node;
}

/* The inline slots that the contents of `node` need. */
size_t node_inline_need(struct node *node);

bool node_can_steal(const struct node *to, struct node *from);

/* Brings node_can_steal() about. It allocates nothing if that is true already, and it stays true
 * when the contents come back, so swapping the same two again is free. */
scal_status node_prepare_steal(const struct node *to, struct node *from);

/* Passes the contents of `from` to `to`, which has none and no storage. The allocators must be able
 * to share storage. `from` is left empty, and keeps a share of its key_ops. */
void node_steal(struct node *to, struct node *from);

/* Swaps the contents of two nodes, each of which can steal from the other. */
void node_swap_contents(struct node *left, struct node *right);

#endif
