/* Blocks that an arena or a pool passes upstream one by one, listed so that a reset finds them. */
#ifndef SCAL_LARGE_H
#define SCAL_LARGE_H

#include "resources/resource.h"

/* Stands just before the block. */
struct large {
    struct ring link;
    size_t total; /* bytes taken from upstream; 0 for a block that lies in an arena's chunk */
    size_t alignment;
};

static inline struct large *large_of(void *block) { return (struct large *)block - 1; }

/* These keep `reserved`; the caller keeps `used`. */
void *large_allocate(scal_resource *resource, struct ring *list, size_t size, size_t alignment);
void *large_resize(scal_resource *resource, struct ring *list, void *block, size_t size);
void large_free(scal_resource *resource, void *block);
void large_free_all(scal_resource *resource, struct ring *list);

#endif
