/* Records: unordered_maps whose keys are strings that a shape holds for many of them. A record
 * itself stores only values (nodes/record_layout.h), so it takes a half to a quarter of a table.
 *
 * An erase leaves a nil, and so moves nothing. The next new key closes such gaps, since it has to
 * come last in the order. A record turns into a hash table, for good, when it gets a key that no
 * shape can have, more than SHAPE_KEYS_MAX of them, or keys that come and go as a cache's do. */
#ifndef SCAL_RECORD_H
#define SCAL_RECORD_H

#include "containers/nodes/engine.h"
#include "containers/nodes/record_layout.h"

/* Whether a blank node may become a record. Threads could not share a shape. */
static inline bool record_is_allowed(const struct node *node) {
    return !node->is_registered && allocator_is_plain(node->allocator) &&
           node->allocator->outer->lock == NULL;
}

/* Makes a blank node a record with space for `count` values. On a success it takes over the
 * reference to `shape`. The record has no fields until record_append() gives them, in the shape's
 * order. */
scal_status record_start(struct node *node, struct shape *shape, size_t count);

/* Gives a record without gaps the value for its shape's next key. There must be space. */
static ALWAYS_INLINE void record_append(struct node *record, struct slot value) {
    size_t size = node_size(record);
    ASSERT(size < record->shape->count);
    if (UNLIKELY(record->count == EXTENDED)) {
        node_extension(record)->extent++;
    }
    *record_value(record, size) = value;
    node_set_inline_size(record, size + 1);
    node_adopt(record, &value);
}

/* After it, adding keys leaves the positions of the present ones as they are. */
scal_status record_close_gaps(struct node *record);

/* Moves all values into a block, so that the node needs only one inline slot. */
scal_status record_extend(struct node *record);

/* As the engine's `add`, without a search before it, for a node that has just become a hash table.
 */
scal_status table_add_afresh(struct node *node, struct place *place, struct slot key,
                             struct slot value);

#endif
