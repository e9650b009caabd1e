/* The pool: blocks that are reused once they are freed.
 *
 * A small block (up to 1 KiB) belongs to a size class. Freeing it pushes it on its class's free
 * list, and the next request of that class pops it. When the list is empty, a block is carved from
 * the front of the run: one stretch of free bytes in a chunk. Those are the quick paths, and they
 * are here so that the public calls can inline them. They know nothing of chunks.
 *
 *      chunk                                                    free_lists
 *     +--------+------+------+-----+------+-----+-----------+   +----+
 *     | header | live | free | gap | live | ... |    run    |   | 24 |--> free --> free
 *     +--------+------+------+-----+------+-----+-----------+   | 32 |--> free
 *                                               ^cursor  end^   +----+
 *
 * A sweep (pool.c) empties the free lists into the gaps of their chunks (pool_chunks.h), where
 * neighbours join, so that the bytes can serve any size. A larger block comes from a gap if one
 * fits, and from upstream (large.h) if not. */
#ifndef SCAL_POOL_H
#define SCAL_POOL_H

#include "resources/pool_chunks.h"
#include "support/hints.h"

enum {
    LARGEST_SMALL = 1024,
    /* The strictest alignment of a small block. Such blocks have classes of their own, after the
     * classes of the word-aligned ones. */
    SMALL_ALIGNMENT = 16,
    LAST_WORD_CLASS = LARGEST_SMALL / WORD_ALIGNMENT,
    CLASS_COUNT = LAST_WORD_CLASS + LARGEST_SMALL / SMALL_ALIGNMENT + 1
};

struct free_block {
    struct free_block *next;
};

extern const struct resource_class pool_class;

struct pool {
    scal_resource base;
    char *cursor; /* the run */
    char *end;
    struct free_block *free_lists[CLASS_COUNT];
    struct pool_chunks chunks;
    struct ring large;
};

/* Whether a request belongs to a size class, when those end at `largest`. A size of 0 does not. */
static ALWAYS_INLINE bool is_small(size_t size, size_t alignment, size_t largest) {
    return LIKELY(size - 1 < largest) && LIKELY(alignment <= SMALL_ALIGNMENT);
}

static ALWAYS_INLINE size_t class_of(size_t size, size_t alignment) {
    return LIKELY(alignment <= WORD_ALIGNMENT)
               ? (size + WORD_ALIGNMENT - 1) / WORD_ALIGNMENT
               : LAST_WORD_CLASS + (size + SMALL_ALIGNMENT - 1) / SMALL_ALIGNMENT;
}

static ALWAYS_INLINE size_t class_size(size_t size_class) {
    return size_class <= LAST_WORD_CLASS ? size_class * WORD_ALIGNMENT
                                         : (size_class - LAST_WORD_CLASS) * SMALL_ALIGNMENT;
}

static ALWAYS_INLINE size_t run_length(const struct pool *pool) {
    return (uintptr_t)pool->end - (uintptr_t)pool->cursor;
}

/* Serves a small request from its free list or from the run, or returns NULL. It keeps no figures,
 * and marks nothing for a memory checker. */
static ALWAYS_INLINE void *pool_take(struct pool *pool, size_t size, size_t alignment) {
    size_t size_class = class_of(size, alignment);
    struct free_block *block = pool->free_lists[size_class];
    if (LIKELY(block != NULL)) {
        struct free_block *next = block->next;
        pool->free_lists[size_class] = next;
        /* A block that has lain free for long has left the cache. */
        PREFETCH_TO_WRITE(next != NULL ? next : block);
        return block;
    }
    size_t bytes = class_size(size_class);
    if (bytes > run_length(pool) ||
        (alignment > WORD_ALIGNMENT && padding_for(pool->cursor, SMALL_ALIGNMENT) != 0)) {
        return NULL;
    }
    pool->cursor += bytes;
    return pool->cursor - bytes;
}

/* The reverse of pool_take(). */
static ALWAYS_INLINE void pool_put(struct pool *pool, void *memory, size_t size_class) {
    ASSERT(size_class != 0 && size_class < CLASS_COUNT);
    ASSERT(memory !=
           pool->free_lists[size_class]); /* catches a block that is freed twice running */
    struct free_block *block = memory;
    block->next = pool->free_lists[size_class];
    pool->free_lists[size_class] = block;
}

#endif
