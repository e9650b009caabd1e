/* Moving a pool's dropped elements into its annex (nodes/annex.h), and out again. */
#ifndef SCAL_EVACUATE_H
#define SCAL_EVACUATE_H

#include "containers/nodes/node.h"

/* Whether storage would pass from `source` to `target`, if neither were in an annex. Such a move
 * has to copy. So that it still looks like a move, the followers of what is nested are handed over.
 */
bool annex_forces_copy(const struct node *target, const struct node *source);

/* Once nothing can fail: redirects the followers of all that is nested in `source`, or of the
 * container in one slot too, to the same place in `copy`. */
void hand_over_elements(struct node *source, struct node *copy);
void hand_over_element(const struct slot *source, const struct slot *copy);

#endif
