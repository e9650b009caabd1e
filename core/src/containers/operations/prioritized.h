/* Adding to a priority queue. */
#ifndef SCAL_PRIORITIZED_H
#define SCAL_PRIORITIZED_H

#include "containers/nodes/engine.h"

/* Does scal_push() for a priority queue that may be changed. */
scal_status push_by_priority(struct node *node, const scal_value *value);

#endif
