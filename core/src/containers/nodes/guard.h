/* A guard keeps everything in place while an operation calls back into the host, as a sort with a
 * comparator does. Until it is left, the container cannot be changed, closed or freed, its
 * resources cannot be reset, and the nodes of the operation's other arguments stay alive. */
#ifndef SCAL_GUARD_H
#define SCAL_GUARD_H

#include "containers/nodes/handle.h"

struct guard {
    struct node *node; /* NULL when there was nothing to guard against */
    bool was_busy;
    scal_container held[3];
};

/* Either operand may be NULL. */
scal_status guard_enter(struct guard *guard, struct node *node, const scal_value *first,
                        const scal_value *second);

/* Returns `status`, or SCAL_RELEASED if nothing but the guard kept the container. */
scal_status guard_leave(struct guard *guard, scal_status status);

/* As guard_enter(), but only for a container that has callbacks of its own. */
static inline scal_status guard_key_ops(struct guard *guard, struct node *node,
                                        const scal_value *first, const scal_value *second) {
    guard->node = NULL;
    return UNLIKELY(node_calls_back(node)) ? guard_enter(guard, node, first, second) : SCAL_OK;
}

static inline scal_status guard_end(struct guard *guard, scal_status status) {
    return UNLIKELY(guard->node != NULL) ? guard_leave(guard, status) : status;
}

#endif
