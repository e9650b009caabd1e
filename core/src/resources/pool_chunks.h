/* A pool's chunks, and the free stretches in them.
 *
 * A gap is a stretch of free bytes that belongs to no size class. Each chunk lists its gaps in
 * order of address, and two gaps never touch: they are joined. The chunks lie in bins by the size
 * of their longest gap, so one with enough room is found in O(1); and in a tree by address, which
 * finds the chunk of a freed block.
 *
 * Chunks are small, since one live block keeps a whole chunk from going back upstream. All sizes
 * and addresses here are multiples of WORD_ALIGNMENT. */
#ifndef SCAL_POOL_CHUNKS_H
#define SCAL_POOL_CHUNKS_H

#include "resources/resource.h"
#include "support/address_tree.h"

enum { LARGEST_POOL_CHUNK = 8 << 10, GAP_BIN_COUNT = 64 };

/* All zeros is a pool without chunks. */
struct pool_chunks {
    struct address_node *by_address;
    size_t gap_bytes;
    uint64_t occupied;        /* bit i is set if bins[i] has a chunk */
    struct pool_chunk *empty; /* those with no block in use; they are in no bin */
    struct pool_chunk *bins[GAP_BIN_COUNT];
};

struct stretch {
    char *start; /* NULL for none */
    size_t length;
};

/* Takes a chunk from upstream, sized for a whole number of blocks of `size` bytes, and hands out
 * all its room. */
struct stretch chunks_add(struct pool_chunks *chunks, scal_resource *pool, size_t size,
                          size_t alignment);

/* Hands out the front of a gap that can hold `size` bytes at `alignment`: that much with the
 * padding before it, or the whole gap if `wants_all`. It prefers short gaps. */
struct stretch chunks_take(struct pool_chunks *chunks, size_t size, size_t alignment,
                           bool wants_all);

/* Turns bytes that were handed out into a gap. */
void chunks_release(struct pool_chunks *chunks, void *start, size_t length);

/* Gives the empty chunks back upstream, and returns whether there were any. */
bool chunks_give_back_empty(struct pool_chunks *chunks, scal_resource *pool);

void chunks_give_back_all(struct pool_chunks *chunks, scal_resource *pool);

#endif
