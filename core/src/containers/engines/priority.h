/* The binary heap of a priority queue, in the slots of an array or a deque: no element comes before
 * its parent, which for position i is at (i - 1) / 2.
 *
 * A comparison can fail, and a comparator can read the queue. So an operation that has one first
 * finds where an element belongs, and only then moves anything. A failure leaves the heap as it
 * was. The caller guards the node. */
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
