/* An annex is where the dropped elements of a pool wait for the collector to free their handles.
 *
 * It is a resource below the pool, so it ends when the pool is reset or closed. While an element is
 * being moved in, its memory comes from a home's metadata, which the pool's figures and limit do
 * not count. At any other time it passes each request to the pool, so what the element gains does
 * count.
 *
 * Users never get hold of an annex: node_public_allocator() names the pool in its place. */
#ifndef SCAL_ANNEX_H
#define SCAL_ANNEX_H

#include "containers/nodes/node.h"

struct annex {
    scal_resource base;
    scal_allocator *stands_for; /* plain, of the pool; retained */
    struct ring own_blocks;
    size_t gained; /* the bytes that it has from the pool */
    bool is_moving_in;
};

extern const struct resource_class annex_class;

/* NULL for any other resource. */
static inline struct annex *annex_of(const scal_resource *resource) {
    return resource->class == &annex_class ? (struct annex *)resource : NULL;
}

/* Finds or makes an annex for the elements of `allocator`, and takes a reference to it. */
scal_status annex_obtain(scal_allocator *allocator, scal_resource *home, struct annex **annex);

/* The allocator that users and policies see. */
static inline scal_allocator *node_public_allocator(const struct node *node) {
    scal_allocator *allocator = node_allocator(node);
    const struct annex *annex = annex_of(allocator->outer);
    return UNLIKELY(annex != NULL) ? annex->stands_for : allocator;
}

#endif
