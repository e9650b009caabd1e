/* A doubly linked list.
 *
 * Every item must be able to find its list, yet a splice must not visit the items. So items point
 * at a group, and a splice hangs the smaller tree of groups under the larger, as union-find does.
 */
#ifndef SCAL_LIST_H
#define SCAL_LIST_H

#include "containers/nodes/engine.h"

struct group {
    struct anchor anchor; /* another group's, or the list's */
    size_t members;       /* items, groups, and the list itself for the top group */
    unsigned rank;
    bool is_top;
};

struct item {
    struct ring link;
    struct group *group; /* NULL once erased; the item then waits for its cursors */
    struct slot value;
    uint32_t cursors;
};

struct list {
    struct body body;
    struct ring items;
    struct group *top;
    struct ring *finger; /* the item last found by position, so that a walk is linear; or NULL */
    size_t finger_position;
};

static inline struct list *list_of(const struct node *node) { return (struct list *)node->body; }

static inline struct item *item_of(struct ring *link) {
    return CONTAINER_OF(link, struct item, link);
}

/* Gives the node a body if it has none. */
scal_status list_prepare(struct node *node);

struct item *list_item_at(struct node *node, size_t position);

/* Inserts before `place`, or at the end when that is NULL. */
scal_status list_insert_before(struct node *node, struct item *place, struct slot value);

/* Takes an item out and frees it, unless it has cursors. Its value is the caller's to drop. */
void list_erase_item(struct node *node, struct item *item);

/* Overwrites the value of an item. */
void list_store_item(struct item *item, struct slot value);

/* These relink from `from`, which shares storage with `to`, to before `place` in `to`. `to` must
 * have been prepared. */
void list_move_item(struct node *to, struct item *place, struct node *from, struct item *item);
void list_move_all(struct node *to, struct item *place, struct node *from);

#endif
