/* The pool's small blocks: the two paths that are short enough to inline into the public calls. */
#ifndef SCAL_POOL_H
#define SCAL_POOL_H

#include "resources/resource.h"

enum { GRANULE = 16, LARGEST_SMALL = 1024, CLASS_COUNT = LARGEST_SMALL / GRANULE + 1 };

struct free_block {
    struct free_block *next;
};

extern const struct resource_class pool_class;

struct pool {
    scal_resource base;
    char *cursor; /* the uncarved rest of `current` */
    char *end;
    struct free_block *free_lists[CLASS_COUNT];
    struct chunk *current;
    struct chunk *chunks;
    size_t chunk_count;
    size_t idle_after_sweep; /* bytes reserved but not used when the last sweep ended */
    struct ring large;
};

static inline size_t class_of(size_t size) { return (size + GRANULE - 1) / GRANULE; }

static inline bool is_small(size_t size, size_t alignment) {
    return size <= LARGEST_SMALL && alignment <= GRANULE;
}

static inline struct free_block *next_free(struct free_block *block) {
    UNPOISON(block, sizeof *block);
    struct free_block *next = block->next;
    POISON(block, sizeof *block);
    return next;
}

static inline void push_free(struct pool *pool, void *memory, size_t size_class) {
    struct free_block *block = memory;
    UNPOISON(block, sizeof *block);
    block->next = pool->free_lists[size_class];
    pool->free_lists[size_class] = block;
    POISON(block, size_class * GRANULE);
}

/* Serves a small request from what the pool has at hand, or returns NULL. A closed pool has
 * nothing.
 */
static ALWAYS_INLINE void *pool_take(scal_resource *resource, size_t size) {
    struct pool *pool = (struct pool *)resource;
    size_t size_class = class_of(size);
    void *block = pool->free_lists[size_class];
    if (LIKELY(block != NULL)) {
        struct free_block *next = next_free(block);
        pool->free_lists[size_class] = next;
        /* A block that has lain free for long has left the cache. */
        __builtin_prefetch(next != NULL ? next : block, 1);
    } else if (size_class * GRANULE <= (uintptr_t)pool->end - (uintptr_t)pool->cursor) {
        block = pool->cursor;
        pool->cursor += size_class * GRANULE;
    } else {
        return NULL;
    }
    count_allocation(resource, size);
    UNPOISON(block, size);
    return block;
}

static ALWAYS_INLINE void pool_put(scal_resource *resource, void *block, size_t size) {
    count_deallocation(resource, size);
    push_free((struct pool *)resource, block, class_of(size));
}

#endif
