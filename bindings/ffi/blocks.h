/* Blocks that are freed by their address alone.
 *
 * Their sizes are in a map that lives in the same resource. So its limit covers them, a reset
 * forgets them, and an address that is stale or foreign is found out without being followed. The
 * size noted is the room that the block has, which after a resize may be more than was asked. */
#ifndef SCAL_FFI_BLOCKS_H
#define SCAL_FFI_BLOCKS_H

#include "scal/container.h"

struct blocks {
    scal_resource *resource;
    scal_container sizes; /* ended while there is no block, so that the resource is left empty */
};

/* These two return NULL with the error message set, and leave an old block as it was. */
void *blocks_allocate(struct blocks *blocks, size_t size);
void *blocks_resize(struct blocks *blocks, void *block, size_t size);

/* Ignores an address that is not a live block. */
void blocks_free(struct blocks *blocks, void *block);

void blocks_free_all(struct blocks *blocks);

#endif
