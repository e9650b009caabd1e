/* The error for a position that a sequence does not have. */
#ifndef SCAL_REFUSAL_H
#define SCAL_REFUSAL_H

#include "containers/nodes/engine.h"

#include <inttypes.h>

static inline scal_status refuse_index(const struct node *node, size_t index) {
    if (node_size(node) == 0) {
        return FAIL(SCAL_OUT_OF_RANGE, "position %" PRId64 " is outside this %s, which is empty",
                    (int64_t)(ptrdiff_t)(index + 1), scal_kind_name(node_kind(node)));
    }
    return FAIL(SCAL_OUT_OF_RANGE, "position %" PRId64 " is outside this %s, which has 1..%zu",
                (int64_t)(ptrdiff_t)(index + 1), scal_kind_name(node_kind(node)), node_size(node));
}

#endif
