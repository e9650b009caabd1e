/* Records: small unordered_maps with string keys. The values lie inline, and the keys in a shape
 * that like records share. An erased value leaves a nil; a new key turns the record into a table.
 */
#ifndef SCAL_RECORD_H
#define SCAL_RECORD_H

#include "containers/nodes/engine.h"

/* Whether records can be made in `allocator`. Threads cannot share the cache of shapes. */
static inline bool records_allowed(const scal_allocator *allocator, enum placement placement) {
    return node_can_be_inline(allocator, placement) && allocator->outer->lock == NULL;
}

/* Creates a record that takes over `values`. Leaves `created` NULL if a key repeats. */
scal_status record_create(scal_allocator *allocator, const scal_string *keys,
                          const struct slot *values, size_t count, struct node **created);

#endif
