/* Moving a pool's dropped elements into its annex (nodes/annex.h), and out again. */
#ifndef SCAL_EVACUATE_H
#define SCAL_EVACUATE_H

#include "containers/nodes/node.h"

/* A move out of an annex has to copy, where it would have passed the storage on within the pool. So
 * that it still looks like that, the followers of what is nested in `source` go over to `copy`. */
void evacuee_hand_over(struct node *source, struct node *copy);

#endif
