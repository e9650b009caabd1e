/* Who is inside whom: the depth limit, and the ban on a container inside itself. */
#ifndef SCAL_NESTING_H
#define SCAL_NESTING_H

#include "containers/nodes/node.h"

/* Follows anchors up to a node; NULL if there is none. */
static inline struct node *parent_link_follow(uintptr_t parent) {
    while ((parent & ANCHOR_BIT) != 0) {
        if (parent == PARENT_PENDING) {
            return NULL;
        }
        parent = ((struct anchor *)(parent - ANCHOR_BIT))->parent;
    }
    return (struct node *)parent;
}

static inline struct node *node_parent(const struct node *node) {
    return node->is_orphan ? NULL : parent_link_follow(node->parent);
}

/* How many levels may lie below `node`. None while it is on its way into a container, where only a
 * callback can reach it: its depth is not known yet, nor which containers it will be inside. */
size_t node_room_below(const struct node *node);

/* Whether `inner` is `outer`, or lies anywhere inside it. */
bool node_contains(const struct node *outer, const struct node *inner);

/* Fails unless `node` with everything in it takes at most `levels` levels. */
scal_status node_check_fits(struct node *node, size_t levels);

/* Raises the height of `node` to at least `height`, and its ancestors' to match. */
void node_raise(struct node *node, size_t height);

static inline void node_raise_over(struct node *node, const struct slot *element) {
    if (slot_tag(element) == TAG_NODE) {
        node_raise(node, ((const struct node *)slot_address(element))->height + 1U);
    }
}

scal_status refuse_depth(void);

/* Copying, comparing and hashing recurse, and a thread's stack may be too small for all the levels
 * that are allowed. So where containers nest deeply, they ask at least once in this many levels. */
enum { LEVELS_PER_STACK_CHECK = 8 };

/* SCAL_TOO_DEEP unless the stack has room for that many more levels, and for `extra` bytes. */
scal_status stack_check(size_t extra);

#endif
