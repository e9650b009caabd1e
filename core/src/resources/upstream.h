/* How a resource draws on the one above it. Each function applies the resource's limit, and keeps
 * its `reserved`. */
#ifndef SCAL_UPSTREAM_H
#define SCAL_UPSTREAM_H

#include "scal/resource.h"

void *upstream_take(scal_resource *resource, size_t size, size_t alignment, const void *hint);

/* An arena upstream gets these bytes back too, once all that lies after them has come back. */
void upstream_give_back(scal_resource *resource, void *block, size_t size, size_t alignment);

/* As the `resize` of a resource_class. */
void *upstream_resize(scal_resource *resource, void *block, size_t old_size, size_t new_size);

/* Takes a word-aligned chunk of `*size` bytes, or as many down to `least` as the limits and a
 * host's max_size allow. Sets `*size` to what it took. */
void *upstream_take_chunk(scal_resource *resource, size_t least, size_t *size);

/* The bytes that the limits of `resource` and its ancestors leave; SIZE_MAX or nearly, without any.
 * It looks no further than to an arena or a pool, which may have room of its own. */
size_t upstream_room(const scal_resource *resource);

#endif
