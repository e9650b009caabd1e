/* Filling a container with many elements at once. */
#ifndef SCAL_POPULATE_H
#define SCAL_POPULATE_H

#include "containers/building/item.h"

/* Adds what `source` holds, read as a constructor of this kind reads it. After a failure the node
 * is as it was, unless it `is_new`: then the caller drops it anyway, which allows a quicker way. If
 * the node has callbacks, the caller must have guarded it. */
scal_status populate(struct builder *builder, struct node *node, const scal_value *source,
                     bool is_new);

#endif
