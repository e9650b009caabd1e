/* The pool's general paths: where a block comes from when its free list and the run have none.
 *
 * A sweep visits only the blocks that were freed since the last one, so it costs O(1) for each free
 * however often it runs. But a swept block is slower to reuse, so the pool sweeps only at a limit,
 * at a trim, and when it would otherwise grow while much lies in the free lists. */
#include "resources/pool.h"

#include "resources/large.h"

#include <string.h>

enum {
    /* Before it grows, the pool sweeps if its free lists hold this much, and this part of it. */
    WORTH_A_SWEEP = 128 << 10,
    SWEEP_DIVISOR = 4,
    /* More than the header of a chunk or of a large block. */
    HEADER_ALLOWANCE = 64
};

/* The bytes that a block takes: more than it asked for under a memory checker. */
static size_t with_margin(size_t size) { return size + poison_margin(); }

static bool has_class(size_t size, size_t alignment) {
    return is_small(with_margin(size), alignment, LARGEST_SMALL);
}

static void push_free(struct pool *pool, void *block, size_t size_class) {
    UNPOISON(block, sizeof(struct free_block));
    pool_put(pool, block, size_class);
    POISON(block, class_size(size_class));
}

/* Moves the first `length` bytes of the run, which cannot serve the request, to a free list. */
static void skip_in_run(struct pool *pool, size_t length) {
    ASSERT(length <= run_length(pool) && length <= LARGEST_SMALL);
    if (length != 0) {
        push_free(pool, pool->cursor, class_of(length, WORD_ALIGNMENT));
        pool->cursor += length;
    }
}

/* As pool_take(), but it also aligns the run, and lets a memory checker see the free list. */
static ALWAYS_INLINE void *take_at_hand(struct pool *pool, size_t size, size_t alignment) {
    struct free_block *first = pool->free_lists[class_of(size, alignment)];
    if (first != NULL) {
        UNPOISON(first, sizeof *first);
    } else if (alignment > WORD_ALIGNMENT && run_length(pool) != 0) {
        skip_in_run(pool, padding_for(pool->cursor, alignment));
    }
    void *block = pool_take(pool, size, alignment);
    if (first != NULL) {
        POISON(first, sizeof *first);
    }
    return block;
}

static void *take_from_new_run(struct pool *pool, struct stretch run, size_t size,
                               size_t alignment) {
    if (run.start == NULL) {
        return NULL;
    }
    skip_in_run(pool, run_length(pool));
    pool->cursor = run.start;
    pool->end = run.start + run.length;
    void *block = take_at_hand(pool, size, alignment);
    ASSERT(block != NULL);
    return block;
}

/* Turns the free lists and the run into gaps. */
static void sweep(struct pool *pool) {
    if (run_length(pool) != 0) {
        chunks_release(&pool->chunks, pool->cursor, run_length(pool));
    }
    pool->cursor = pool->end = NULL;
    for (size_t size_class = 1; size_class < CLASS_COUNT; size_class++) {
        while (pool->free_lists[size_class] != NULL) {
            struct free_block *block = pool->free_lists[size_class];
            UNPOISON(block, sizeof *block);
            pool->free_lists[size_class] = block->next;
            chunks_release(&pool->chunks, block, class_size(size_class));
        }
    }
    ASSERT(pool->chunks.gap_bytes + pool->base.used <= pool->base.reserved);
}

/* The bytes that a block too large for a class takes in a gap, with its header. */
static size_t length_in_gap(size_t size) {
    return round_up(LARGE_HEADER + with_margin(size), WORD_ALIGNMENT);
}

static void *take_from_gaps(struct pool *pool, size_t size, size_t alignment) {
    if (has_class(size, alignment)) {
        size = with_margin(size);
        size_t bytes = class_size(class_of(size, alignment));
        return take_from_new_run(pool, chunks_take(&pool->chunks, bytes, alignment, true), size,
                                 alignment);
    }
    /* A large block fits an empty chunk badly, and does better with the room that giving it back
     * makes. But an arena upstream could seldom reuse the chunk. */
    if (!pool->base.upstream->is_monotonic) {
        (void)chunks_give_back_empty(&pool->chunks, &pool->base);
    }
    if (alignment > SMALL_ALIGNMENT) {
        return NULL;
    }
    struct stretch gap = chunks_take(&pool->chunks, length_in_gap(size), alignment, false);
    if (gap.start == NULL) {
        return NULL;
    }
    return large_place_in_chunk(gap.start, LARGE_HEADER + padding_for(gap.start, alignment));
}

static void *take_from_upstream(struct pool *pool, size_t size, size_t alignment) {
    if (has_class(size, alignment)) {
        size = with_margin(size);
        size_t bytes = class_size(class_of(size, alignment));
        return take_from_new_run(pool, chunks_add(&pool->chunks, &pool->base, bytes, alignment),
                                 size, alignment);
    }
    return large_allocate(&pool->base, &pool->large, size, alignment);
}

static bool should_sweep(const struct pool *pool, size_t size) {
    const scal_resource *resource = &pool->base;
    /* What the free lists hold, and a little more: headers and rounding. */
    size_t listed = resource->reserved - resource->used - pool->chunks.gap_bytes;
    return (listed > WORTH_A_SWEEP && listed > resource->reserved / SWEEP_DIVISOR) ||
           upstream_room(resource) < size + LARGEST_POOL_CHUNK;
}

static COLD void explain_refusal(const struct pool *pool, size_t size) {
    size_t room = upstream_room(&pool->base);
    size_t needed = size + HEADER_ALLOWANCE;
    if (room < needed && needed - room <= pool->chunks.gap_bytes) {
        refusal_add_scattered(pool->chunks.gap_bytes);
    }
}

static NOINLINE void *allocate_slowly(struct pool *pool, size_t size, size_t alignment) {
    void *block = take_from_gaps(pool, size, alignment);
    bool sweeps_first = block == NULL && should_sweep(pool, size);
    if (sweeps_first) {
        sweep(pool);
        block = take_from_gaps(pool, size, alignment);
    }
    if (block == NULL) {
        block = take_from_upstream(pool, size, alignment);
    }
    if (block == NULL && !sweeps_first) {
        sweep(pool);
        block = take_from_gaps(pool, size, alignment);
    }
    /* Asking twice for no reason, at every level of a nest, would take exponential time. */
    if (block == NULL && chunks_give_back_empty(&pool->chunks, &pool->base)) {
        block = take_from_upstream(pool, size, alignment);
    }
    if (block == NULL) {
        explain_refusal(pool, size);
    }
    return block;
}

static void *pool_allocate(scal_resource *resource, size_t size, size_t alignment,
                           const void *hint) {
    (void)hint;
    struct pool *pool = (struct pool *)resource;
    void *block =
        has_class(size, alignment) ? take_at_hand(pool, with_margin(size), alignment) : NULL;
    if (UNLIKELY(block == NULL)) {
        block = allocate_slowly(pool, size, alignment);
        if (block == NULL) {
            return NULL;
        }
    }
    ASSERT(padding_for(block, alignment) == 0);
    count_allocation(resource, size);
    UNPOISON(block, size);
    return block;
}

static NOINLINE void free_large(struct pool *pool, void *block, size_t size) {
    if (large_is_in_chunk(block)) {
        size_t lead = large_of(block)->lead;
        chunks_release(&pool->chunks, (char *)block - lead,
                       lead - LARGE_HEADER + length_in_gap(size));
    } else {
        large_free(&pool->base, block);
    }
}

static void pool_deallocate(scal_resource *resource, void *block, size_t size, size_t alignment) {
    struct pool *pool = (struct pool *)resource;
    count_deallocation(resource, size);
    if (LIKELY(has_class(size, alignment))) {
        push_free(pool, block, class_of(with_margin(size), alignment));
    } else {
        free_large(pool, block, size);
    }
}

static void pool_trim(scal_resource *resource) {
    struct pool *pool = (struct pool *)resource;
    sweep(pool);
    (void)chunks_give_back_empty(&pool->chunks, resource);
}

static void *pool_resize(scal_resource *resource, void *block, size_t old_size, size_t new_size) {
    struct pool *pool = (struct pool *)resource;
    if (has_class(old_size, WORD_ALIGNMENT) || has_class(new_size, WORD_ALIGNMENT)) {
        if (class_of(with_margin(old_size), WORD_ALIGNMENT) !=
            class_of(with_margin(new_size), WORD_ALIGNMENT)) {
            return NULL;
        }
        POISON(block, old_size);
        UNPOISON(block, new_size);
    } else if (large_is_in_chunk(block)) {
        return NULL;
    } else {
        block = large_resize(resource, &pool->large, block, new_size);
    }
    if (block != NULL) {
        count_deallocation(resource, old_size);
        count_allocation(resource, new_size);
    }
    return block;
}

static void pool_wipe(scal_resource *resource, bool closing) {
    struct pool *pool = (struct pool *)resource;
    large_free_all(resource, &pool->large);
    chunks_give_back_all(&pool->chunks, resource);
    ASSERT(resource->reserved == 0);
    pool->cursor = pool->end = NULL;
    memset(pool->free_lists, 0, sizeof pool->free_lists);
    if (closing) {
        resource->small_limit = 0;
    }
}

const struct resource_class pool_class = {
    .type = "pool",
    .size = sizeof(struct pool),
    .has_chunks = true,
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
    (*created)->small_limit = poison_is_on() ? 0 : LARGEST_SMALL;
    return SCAL_OK;
}
