/* The large blocks of an arena or a pool. Each has a header just before it.
 *
 * Most are taken from upstream one by one, so that they can grow in place and go back alone, and
 * are listed so that a reset finds them. One may also lie in a chunk; its header then only says so.
 *
 *     | padding | header | block ... |
 *     |<----- lead ----->|
 *     |<----------- total ---------->|
 *
 * Upstream is never asked for more than word alignment. Padding that it added would be lost to an
 * arena when the block comes back. */
#ifndef SCAL_LARGE_H
#define SCAL_LARGE_H

#include "resources/resource.h"

struct large {
    struct ring link;
    size_t total; /* 0 for a block that lies in a chunk */
    size_t lead;
};

enum { LARGE_HEADER = sizeof(struct large) };

_Static_assert(LARGE_HEADER % 16 == 0, "a header must keep malloc's alignment");

static inline struct large *large_of(void *block) { return (struct large *)block - 1; }

static inline bool large_is_in_chunk(void *block) { return large_of(block)->total == 0; }

/* Writes the header of a block that begins `lead` bytes after `start`, and returns the block. */
static inline void *large_place_in_chunk(char *start, size_t lead) {
    UNPOISON(large_of(start + lead), LARGE_HEADER);
    *large_of(start + lead) = (struct large){.lead = lead};
    return start + lead;
}

/* Lists `total` bytes from upstream as a block that begins `lead` bytes after `start`. */
void *large_adopt(struct ring *list, char *start, size_t lead, size_t total);

/* These are for blocks from upstream. They keep `reserved`; the caller keeps `used`. */
void *large_allocate(scal_resource *resource, struct ring *list, size_t size, size_t alignment);
void large_free(scal_resource *resource, void *block);
void large_free_all(scal_resource *resource, struct ring *list);

/* Resizes a word-aligned block upstream, so that a limit needs room only for the difference. NULL
 * if upstream cannot. */
void *large_resize(scal_resource *resource, struct ring *list, void *block, size_t size);

#endif
