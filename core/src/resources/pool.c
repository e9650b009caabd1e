/* The pool: one free list for each size class, over chunks that all classes share.
 *
 * A free is a push and knows nothing of chunks. Which chunks have emptied is worked out only when
 * it matters: before a refusal, and before growing while much lies free. */
#include "resources/pool.h"

#include "resources/large.h"

#include <stdlib.h>

enum { SMALLEST_CHUNK = 2 << 10, LARGEST_CHUNK = 16 << 20, WORTH_A_SWEEP = 4 << 20 };

struct chunk {
    struct chunk *next;
    size_t size;
    size_t carved;     /* bytes that have become blocks */
    size_t found_free; /* how many of them the running sweep has met */
};

static char *first_block(struct chunk *chunk) {
    return (char *)(chunk + 1) + padding_for(chunk + 1, GRANULE);
}

static void note_carved(struct pool *pool) {
    if (pool->current != NULL) {
        pool->current->carved = (size_t)(pool->cursor - first_block(pool->current));
    }
}

static int by_address(const void *left, const void *right) {
    uintptr_t first = *(const uintptr_t *)left;
    uintptr_t second = *(const uintptr_t *)right;
    return (first > second) - (first < second);
}

static struct chunk *chunk_holding(const uintptr_t *sorted, size_t count, const void *block) {
    while (count > 1) {
        size_t half = count / 2;
        sorted += sorted[half] <= (uintptr_t)block ? half : 0;
        count -= half;
    }
    return (struct chunk *)*sorted;
}

static bool is_empty(const struct chunk *chunk) { return chunk->found_free == chunk->carved; }

/* Takes the blocks of emptied chunks off the free lists. */
static void unlist_empty_chunks(struct pool *pool, uintptr_t *sorted) {
    size_t count = 0;
    for (struct chunk *chunk = pool->chunks; chunk != NULL; chunk = chunk->next) {
        chunk->found_free = 0;
        sorted[count++] = (uintptr_t)chunk;
    }
    qsort(sorted, count, sizeof *sorted, by_address);
    for (size_t size_class = 1; size_class < CLASS_COUNT; size_class++) {
        for (struct free_block *block = pool->free_lists[size_class]; block;
             block = next_free(block)) {
            chunk_holding(sorted, count, block)->found_free += size_class * GRANULE;
        }
    }
    for (size_t size_class = 1; size_class < CLASS_COUNT; size_class++) {
        struct free_block *block = pool->free_lists[size_class];
        pool->free_lists[size_class] = NULL;
        while (block != NULL) {
            struct free_block *next = next_free(block);
            if (!is_empty(chunk_holding(sorted, count, block))) {
                push_free(pool, block, size_class);
            }
            block = next;
        }
    }
}

static void give_back_chunks(struct pool *pool, bool all) {
    for (struct chunk **link = &pool->chunks; *link != NULL;) {
        struct chunk *chunk = *link;
        if (!all && !is_empty(chunk)) {
            link = &chunk->next;
            continue;
        }
        if (chunk == pool->current) {
            pool->current = NULL;
            pool->cursor = pool->end = NULL;
        }
        *link = chunk->next;
        pool->chunk_count--;
        upstream_give_back(&pool->base, chunk, chunk->size, WORD_ALIGNMENT);
    }
}

static void pool_trim(scal_resource *resource) {
    struct pool *pool = (struct pool *)resource;
    /* A pool under a tight limit has few chunks, and must not need memory to free memory. */
    uintptr_t few[256];
    size_t bytes = pool->chunk_count * sizeof *few;
    uintptr_t *sorted =
        bytes <= sizeof few ? few : metadata_allocate(resource->metadata_home, bytes);
    if (sorted != NULL) {
        note_carved(pool);
        unlist_empty_chunks(pool, sorted);
        give_back_chunks(pool, false);
    }
    if (sorted != few) {
        metadata_free(resource->metadata_home, sorted, bytes);
    }
    pool->idle_after_sweep = resource->reserved - resource->used;
}

/* Turns the front of the smallest larger free block into one of `size_class`. */
static void *split_larger(struct pool *pool, size_t size_class) {
    for (size_t larger = size_class + 1; larger < CLASS_COUNT; larger++) {
        struct free_block *block = pool->free_lists[larger];
        if (block != NULL) {
            pool->free_lists[larger] = next_free(block);
            push_free(pool, (char *)block + size_class * GRANULE, larger - size_class);
            return block;
        }
    }
    return NULL;
}

static void *carve_from_new_chunk(struct pool *pool, size_t bytes) {
    scal_resource *resource = &pool->base;
    /* Fast growth soon reaches chunks that the heap backs with huge pages. */
    size_t size = size_min(size_min(resource->reserved / 2, resource->limit / 64), LARGEST_CHUNK);
    size = size_max(size, SMALLEST_CHUNK);
    struct chunk *chunk = upstream_take_chunk(resource, sizeof *chunk + GRANULE + bytes, &size);
    if (chunk == NULL) {
        return NULL;
    }
    size_t rest = ((uintptr_t)pool->end - (uintptr_t)pool->cursor) / GRANULE;
    if (rest != 0) {
        push_free(pool, pool->cursor, rest);
        pool->cursor += rest * GRANULE;
    }
    note_carved(pool);
    *chunk = (struct chunk){.next = pool->chunks, .size = size};
    pool->chunks = pool->current = chunk;
    pool->chunk_count++;
    POISON(chunk + 1, size - sizeof *chunk);
    pool->cursor = first_block(chunk) + bytes;
    pool->end = (char *)chunk + size;
    return first_block(chunk);
}

static void *draw_upstream(struct pool *pool, size_t size, size_t alignment) {
    return is_small(size, alignment) ? carve_from_new_chunk(pool, class_of(size) * GRANULE)
                                     : large_allocate(&pool->base, &pool->large, size, alignment);
}

/* Sweeping costs as much as lies free, so it waits until that has doubled. */
static bool should_sweep(struct pool *pool) {
    size_t idle = pool->base.reserved - pool->base.used;
    pool->idle_after_sweep = size_min(pool->idle_after_sweep, idle);
    return idle > WORTH_A_SWEEP && idle > pool->base.used && idle / 2 > pool->idle_after_sweep &&
           !pool->base.upstream->is_monotonic;
}

static NOINLINE void *allocate_slowly(struct pool *pool, size_t size, size_t alignment) {
    if (should_sweep(pool)) {
        pool_trim(&pool->base);
    }
    void *block = draw_upstream(pool, size, alignment);
    if (block == NULL && is_small(size, alignment)) {
        block = split_larger(pool, class_of(size));
    }
    if (block == NULL) {
        size_t before = pool->base.reserved;
        pool_trim(&pool->base);
        block = pool->base.reserved < before ? draw_upstream(pool, size, alignment) : NULL;
    }
    if (block != NULL) {
        count_allocation(&pool->base, size);
        UNPOISON(block, size);
    }
    return block;
}

static void *pool_allocate(scal_resource *resource, size_t size, size_t alignment,
                           const void *hint) {
    (void)hint;
    struct pool *pool = (struct pool *)resource;
    void *block = is_small(size, alignment) ? pool_take(resource, size) : NULL;
    return block != NULL ? block : allocate_slowly(pool, size, alignment);
}

static void pool_deallocate(scal_resource *resource, void *block, size_t size, size_t alignment) {
    if (LIKELY(is_small(size, alignment))) {
        pool_put(resource, block, size);
    } else {
        count_deallocation(resource, size);
        large_free(resource, block);
    }
}

static void *pool_resize(scal_resource *resource, void *block, size_t old_size, size_t new_size) {
    if (old_size > LARGEST_SMALL && new_size > LARGEST_SMALL) {
        block = large_resize(resource, &((struct pool *)resource)->large, block, new_size);
    } else if (class_of(old_size) == class_of(new_size)) {
        UNPOISON(block, new_size);
    } else {
        block = NULL;
    }
    if (block != NULL) {
        count_deallocation(resource, old_size);
        count_allocation(resource, new_size);
    }
    return block;
}

static void pool_wipe(scal_resource *resource, bool closing) {
    (void)closing;
    struct pool *pool = (struct pool *)resource;
    large_free_all(resource, &pool->large);
    give_back_chunks(pool, true);
    for (size_t size_class = 0; size_class < CLASS_COUNT; size_class++) {
        pool->free_lists[size_class] = NULL;
    }
}

const struct resource_class pool_class = {
    .type = "pool",
    .size = sizeof(struct pool),
    .allocate = pool_allocate,
    .deallocate = pool_deallocate,
    .wipe = pool_wipe,
    .resize = pool_resize,
    .trim = pool_trim,
};

scal_status scal_pool_create(scal_resource *upstream, const scal_resource_options *options,
                             scal_resource **created) {
    TRY(resource_create(&pool_class, upstream, options, created));
    ring_init(&((struct pool *)*created)->large);
    return SCAL_OK;
}
