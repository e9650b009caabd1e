/* The arena: it hands out consecutive bytes, and takes them all back at once.
 *
 * Blocks are carved from the run, the free rest of the newest chunk, which lies between the
 * `cursor` and the `end` of the resource. The quick path is resource_bump(). The run may also lie
 * in a buffer of the caller's, which comes before every chunk. Small blocks have no header; for the
 * others see large.h.
 *
 *      older chunk                             newest chunk
 *     +--------+-------+-------+------+       +--------+-------+----------+-------+-----------+
 *     | header | block | block |      | <---- | header | block | returned | block |    run    |
 *     +--------+-------+-------+------+       +--------+-------+----------+-------+-----------+
 *                              ^resume                                            ^cursor  end^
 *
 * Freeing a block does nothing. But scratch memory, and whatever a child resource gives back, is
 * returned: once no live block lies after it, the cursor moves back over it, into older chunks too.
 * That makes a child a savepoint. */
#ifndef SCAL_ARENA_H
#define SCAL_ARENA_H

#include "resources/resource.h"
#include "support/address_tree.h"

struct arena {
    scal_resource base;
    struct arena_chunk *chunks; /* newest first */
    struct ring large;
    struct address_node *returned; /* the blocks that wait for the cursor */
    size_t first_size;
    char *buffer; /* the caller's, or NULL */
    char *buffer_end;
    struct spare_metadata *spare_metadata;
};

static inline size_t arena_run_length(const struct arena *arena) {
    return (uintptr_t)arena->base.end - (uintptr_t)arena->base.cursor;
}

/* For the resource_class. An arena without an upstream is its own home, and keeps the metadata at
 * the top of its buffer, where a reset does not reach. */
void *arena_allocate_metadata(scal_resource *resource, size_t size);
void arena_free_metadata(scal_resource *resource, void *block, size_t size);

#endif
