/* The binary heap of a priority queue. Each operation calls a comparator before it moves anything,
 * and a comparison that fails leaves the heap as it was. The caller guards the node. */
#ifndef SCAL_PRIORITY_H
#define SCAL_PRIORITY_H

#include "containers/nodes/engine.h"

/* Fails unless the queue can order `value`. */
scal_status priority_check(const struct node *node, const scal_value *value);

/* Takes over `value` on a success, and tells where it went. */
scal_status priority_add(struct node *node, struct slot value, size_t *position);

/* Takes back the latest add, and drops its value. */
void priority_undo_add(struct node *node, size_t position);

scal_status priority_remove_least(struct node *node);

/* Turns elements in any order into a heap, in linear time. */
scal_status priority_arrange(struct node *node);

#endif
