/* A batch: items that are all built before the first is stored. That keeps callbacks away from the
 * reading of the source, hides a half-done change from copies of the container itself, and lets a
 * failure be undone. */
#ifndef SCAL_BATCH_H
#define SCAL_BATCH_H

#include "containers/building/populate.h"

struct staged {
    struct item_slots item; /* whatever is left here at the end is dropped */
    size_t position;        /* where it went, or SCAL_NO_INDEX */
    bool replaced;
};

struct batch {
    struct node *node;
    struct staged *items;
    size_t count;
    size_t capacity;
};

scal_status batch_reserve(struct batch *batch, size_t capacity);

/* Takes the item, and drops it on a failure. */
scal_status batch_push(struct batch *batch, struct item_slots item);

/* Builds `count` copies of `value`. If it was given, the last one takes it. */
scal_status batch_repeat(struct batch *batch, struct builder *builder, const scal_value *value,
                         size_t count);

/* Adds every item to the container, or none. */
scal_status batch_store(struct batch *batch);

/* Drops what was not stored and what was replaced. Returns `status`. */
scal_status batch_end(struct batch *batch, scal_status status);

#endif
