/* Blocks that grow, and what they leave behind in an arena.
 *
 * An arena takes nothing back before its reset, so each time that a list or a record moved to a
 * larger block, the old one would be lost. Instead the old blocks are kept here, and the next
 * container that grows gets one. They stay counted in the arena's `used`.
 *
 * When many containers grow in turn, what they leave is too small for any of them. So now and then
 * the spare blocks are sorted by address, and neighbours are joined.
 *
 * In any other resource these functions simply allocate, resize and free. */
#ifndef SCAL_OUTGROWN_H
#define SCAL_OUTGROWN_H

#include "resources/resource.h"

enum { OUTGROWN_CLASSES = 8 };

struct outgrown {
    size_t fresh_bytes; /* freed since neighbours were last joined */
    size_t stale_count; /* the blocks that were left then */
    /* List n has blocks of at least 16 << n bytes. */
    struct spare_block *lists[OUTGROWN_CLASSES];
};

/* As resource_allocate(), for a block that may be outgrown. */
void *growable_allocate(scal_resource *resource, size_t size);

/* As resource_reallocate(). */
void *growable_resize(scal_resource *resource, void *block, size_t old_size, size_t new_size);

/* As resource_free(). In an arena, any word-aligned part of a small block will do. */
void growable_free(scal_resource *resource, void *block, size_t size);

#endif
