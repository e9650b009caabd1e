/* Making a new container out of parts of another. */
#ifndef SCAL_DERIVE_H
#define SCAL_DERIVE_H

#include "containers/building/populate.h"

struct derived {
    struct builder builder;
    struct node *node;
};

/* Starts an empty root of `form`, in `target` or where a copy of `source` would go. After a
 * success, call derive_end(). */
scal_status derive_begin(struct derived *derived, const struct view *source, enum form form,
                         scal_allocator *target);

static inline scal_status derive_end(struct derived *derived, scal_status status,
                                     scal_container *created) {
    return builder_end_root(&derived->builder, derived->node, status, created);
}

#endif
