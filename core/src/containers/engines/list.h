/* A doubly linked list. Each element lies in a link of its own, on which cursors can stand.
 *
 * A cursor, or a nested element, must be able to find the list that its link is in; yet a splice
 * must not visit the links that it moves. So a link points at a group, and the groups of a list
 * form a tree whose top points at the list. A splice hangs the lower tree under the taller, as
 * union-find does, so the way up stays short.
 *
 *     link -> group -> group (top) -> list -> node
 *     link ------------^ */
#ifndef SCAL_LIST_H
#define SCAL_LIST_H

#include "containers/nodes/engine.h"

struct group {
    struct anchor anchor; /* another group's, or the list's */
    size_t members;       /* links, groups, and the list itself for the top group */
    unsigned rank;
    bool is_top;
};

struct list_link {
    struct ring ring;
    struct group *group; /* NULL once erased; the link then waits for its cursors */
    struct slot value;
    uint32_t cursors;
};

struct list {
    struct body body;
    struct ring links;
    struct group *top;
    struct ring *finger; /* the link last found by position, so that a walk is linear; or NULL */
    size_t finger_position;
};

static inline struct list *list_of(const struct node *node) { return (struct list *)node->body; }

static inline struct list_link *list_link_of(struct ring *ring) {
    return CONTAINER_OF(ring, struct list_link, ring);
}

/* Gives the node a body if it has none. */
scal_status list_prepare(struct node *node);

struct list_link *list_link_at(struct node *node, size_t position);

/* Inserts before `place`, or at the end when that is NULL. */
scal_status list_insert_before(struct node *node, struct list_link *place, struct slot value);

/* Takes a link out and frees it, unless it has cursors. Its value is the caller's to drop. */
void list_erase_link(struct node *node, struct list_link *link);

/* Overwrites the value of a link. */
void list_store_link(struct list_link *link, struct slot value);

/* These relink from `from`, which shares storage with `to`, to before `place` in `to`. `to` must
 * have been prepared. */
void list_move_link(struct node *to, struct list_link *place, struct node *from,
                    struct list_link *link);
void list_move_all(struct node *to, struct list_link *place, struct node *from);

#endif
