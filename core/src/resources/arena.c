#include "resources/arena.h"

#include "resources/large.h"

#include <string.h>

enum { FIRST_CHUNK = 4 << 10, LARGEST_CHUNK = 64 << 20 };

struct arena_chunk {
    _Alignas(WORD_ALIGNMENT) struct arena_chunk *older;
    size_t size;
    char *resume; /* where the cursor stood before this chunk was added */
};

/* Lies in a block that has been returned while a live one still follows it. */
struct returned {
    struct address_node node;
    size_t size;
};

/* How far a block moves the cursor. */
static size_t stride(size_t size) { return round_up(size + poison_margin(), WORD_ALIGNMENT); }

static void set_run(struct arena *arena, char *start, char *end) {
    ASSERT(padding_for(start, WORD_ALIGNMENT) == 0 && padding_for(end, WORD_ALIGNMENT) == 0);
    ASSERT((uintptr_t)start <= (uintptr_t)end);
    arena->base.cursor = start;
    arena->base.end = end;
    POISON(start, arena_run_length(arena));
}

static char *end_of(struct arena_chunk *chunk) { return (char *)chunk + chunk->size; }

static bool has_unused_chunk(const struct arena *arena) {
    return arena->chunks != NULL && arena->base.cursor == (char *)(arena->chunks + 1);
}

/* Forgets the newest chunk, whose header was `chunk`, and goes on where the one before it stopped.
 */
static void resume_before(struct arena *arena, struct arena_chunk chunk) {
    arena->chunks = chunk.older;
    set_run(arena, chunk.resume, chunk.older != NULL ? end_of(chunk.older) : arena->buffer_end);
}

/* Gives the newest chunk back if nothing lies in it. */
static void arena_trim(scal_resource *resource) {
    struct arena *arena = (struct arena *)resource;
    if (has_unused_chunk(arena)) {
        struct arena_chunk *chunk = arena->chunks;
        resume_before(arena, *chunk);
        upstream_give_back(resource, chunk, chunk->size, WORD_ALIGNMENT);
    }
}

/* Chunks double. But near a limit each takes only part of what is left, so that a large block still
 * has room to grow. */
static size_t next_chunk_size(const struct arena *arena) {
    if (arena->chunks == NULL) {
        return arena->first_size;
    }
    size_t share = size_max(upstream_room(&arena->base) / 4, FIRST_CHUNK);
    return size_min(size_min(arena->chunks->size * 2, LARGEST_CHUNK), share);
}

static void start_chunk(struct arena *arena, struct arena_chunk *chunk, size_t size) {
    *chunk = (struct arena_chunk){arena->chunks, size, arena->base.cursor};
    arena->chunks = chunk;
    set_run(arena, (char *)(chunk + 1), end_of(chunk));
}

/* Starts a new run of at least `length` bytes. */
static bool add_chunk(struct arena *arena, size_t length) {
    size_t size = next_chunk_size(arena);
    arena_trim(&arena->base);
    struct arena_chunk *chunk = upstream_take_chunk(&arena->base, sizeof *chunk + length, &size);
    if (chunk != NULL) {
        start_chunk(arena, chunk, size);
    }
    return chunk != NULL;
}

/* Carves a block with `header` spare bytes before it, if the run is long enough. */
static char *carve(struct arena *arena, size_t header, size_t size, size_t alignment) {
    char *start = arena->base.cursor;
    if (start == NULL || header > arena_run_length(arena)) {
        return NULL;
    }
    size_t lead = header + padding_for(start + header, alignment);
    if (lead + stride(size) > arena_run_length(arena)) {
        return NULL;
    }
    arena->base.cursor += lead + stride(size);
    UNPOISON(start + lead, size);
    return header != 0 ? large_place_in_chunk(start, lead) : start + lead;
}

static void *allocate_small(struct arena *arena, size_t size, size_t alignment) {
    char *block = carve(arena, 0, size, alignment);
    size_t padding = alignment > WORD_ALIGNMENT ? alignment : 0;
    if (block == NULL && add_chunk(arena, padding + stride(size))) {
        block = carve(arena, 0, size, alignment);
        ASSERT(block != NULL);
    }
    return block;
}

static void *allocate_large(struct arena *arena, size_t size, size_t alignment) {
    scal_resource *resource = &arena->base;
    bool starts_first_chunk = resource->reserved == 0 && arena->buffer == NULL &&
                              arena->first_size / 2 > size + alignment;
    if (starts_first_chunk && !add_chunk(arena, WORD_ALIGNMENT)) {
        return NULL;
    }
    /* A block that may grow again does better upstream, unless the caller sized the first chunk or
     * there is no other room. */
    bool prefers_chunk = arena->buffer != NULL || arena->first_size > FIRST_CHUNK;
    void *block = prefers_chunk ? NULL : large_allocate(resource, &arena->large, size, alignment);
    if (block == NULL) {
        block = carve(arena, LARGE_HEADER, size, alignment);
    }
    if (block != NULL) {
        return block;
    }
    /* Asking twice for no reason, at every level of a nest, would take exponential time. */
    bool frees_room = has_unused_chunk(arena);
    arena_trim(resource);
    return prefers_chunk || frees_room ? large_allocate(resource, &arena->large, size, alignment)
                                       : NULL;
}

static void *arena_allocate(scal_resource *resource, size_t size, size_t alignment,
                            const void *hint) {
    (void)hint;
    struct arena *arena = (struct arena *)resource;
    void *block = size < BUMP_LIMIT ? allocate_small(arena, size, alignment)
                                    : allocate_large(arena, size, alignment);
    if (block != NULL) {
        count_allocation(resource, size);
    }
    return block;
}

static void arena_deallocate(scal_resource *resource, void *block, size_t size, size_t alignment) {
    (void)resource;
    (void)alignment;
    POISON(block, size);
}

static bool is_from_upstream(void *block, size_t size) {
    return size >= BUMP_LIMIT && !large_is_in_chunk(block);
}

static bool is_last(const struct arena *arena, const char *block, size_t size) {
    return block + stride(size) == arena->base.cursor;
}

/* Grows a small block that has the newest chunk to itself by growing that chunk, so that a limit
 * needs room only for the difference. If the block becomes large, the chunk is one no longer. */
static void *grow_with_chunk(struct arena *arena, size_t old_size, size_t new_size) {
    struct arena_chunk chunk = *arena->chunks;
    bool is_large = new_size >= BUMP_LIMIT;
    size_t total = is_large ? LARGE_HEADER + new_size : sizeof chunk + stride(new_size);
    if (total <= chunk.size) {
        return NULL;
    }
    UNPOISON(arena->chunks, chunk.size);
    char *start = upstream_resize(&arena->base, arena->chunks, chunk.size, total);
    if (start == NULL) {
        POISON((char *)(arena->chunks + 1) + old_size, chunk.size - sizeof chunk - old_size);
        return NULL;
    }
    resume_before(arena, chunk);
    if (is_large) {
        memmove(start + LARGE_HEADER, start + sizeof chunk, old_size);
        return large_adopt(&arena->large, start, LARGE_HEADER, total);
    }
    start_chunk(arena, (struct arena_chunk *)(void *)start, total);
    return carve(arena, 0, new_size, WORD_ALIGNMENT);
}

/* A block that keeps doubling would leave a trail of chunks behind, which matters under a limit. So
 * there the last block moves to memory of just its size, and the chunk that it leaves goes back if
 * that held nothing else. */
static void *move_last(struct arena *arena, char *block, size_t old_size, size_t new_size) {
    scal_resource *resource = &arena->base;
    if (!is_last(arena, block, old_size) || new_size <= FIRST_CHUNK ||
        new_size < upstream_room(resource) / 256 ||
        LARGE_HEADER + stride(new_size) <= arena_run_length(arena)) {
        return NULL;
    }
    bool is_alone = arena->chunks != NULL && block == (char *)(arena->chunks + 1);
    void *moved = is_alone ? grow_with_chunk(arena, old_size, new_size) : NULL;
    if (moved != NULL) {
        return moved;
    }
    struct arena_chunk *chunk = NULL;
    size_t chunk_size = sizeof *chunk + stride(new_size);
    if (new_size >= BUMP_LIMIT) {
        moved = large_allocate(resource, &arena->large, new_size, WORD_ALIGNMENT);
    } else {
        chunk = upstream_take(resource, chunk_size, WORD_ALIGNMENT, NULL);
        moved = chunk != NULL ? chunk + 1 : NULL;
    }
    if (moved == NULL) {
        return NULL;
    }
    memcpy(moved, block, old_size);
    set_run(arena, block, resource->end);
    arena_trim(resource);
    if (chunk != NULL) {
        start_chunk(arena, chunk, chunk_size);
        moved = carve(arena, 0, new_size, WORD_ALIGNMENT);
    }
    return moved;
}

static void *arena_resize(scal_resource *resource, void *block, size_t old_size, size_t new_size) {
    struct arena *arena = (struct arena *)resource;
    /* Only a large block has a header, so no block becomes large or small in place. */
    bool keeps_form = (old_size >= BUMP_LIMIT) == (new_size >= BUMP_LIMIT);
    if (new_size <= old_size) {
        return keeps_form ? block : NULL;
    }
    if (is_from_upstream(block, old_size)) {
        block = large_resize(resource, &arena->large, block, new_size);
    } else if (keeps_form && is_last(arena, block, old_size) &&
               stride(new_size) <= (size_t)(resource->end - (char *)block)) {
        resource->cursor = (char *)block + stride(new_size);
        UNPOISON(block, new_size);
    } else {
        block = old_size < BUMP_LIMIT ? move_last(arena, block, old_size, new_size) : NULL;
    }
    if (block != NULL) {
        count_allocation(resource, new_size - old_size);
    }
    return block;
}

static void rewind_over(struct arena *arena, char *block, size_t size) {
    ASSERT(is_last(arena, block, size));
    char *start = block - (size >= BUMP_LIMIT ? large_of(block)->lead : 0);
    POISON(start, (size_t)(arena->base.cursor - start));
    arena->base.cursor = start;
    count_deallocation(&arena->base, size);
}

/* Moves the cursor back over each returned block that has become the last. A chunk that this
 * empties stays for the next child, unless there is more to take back in the chunk before it. */
static void rewind_over_returned(struct arena *arena) {
    while (arena->returned != NULL) {
        char *top = has_unused_chunk(arena) ? arena->chunks->resume : arena->base.cursor;
        struct returned *block =
            (struct returned *)address_tree_floor(&arena->returned, (uintptr_t)top - 1);
        if (block == NULL || (char *)block + stride(block->size) != top) {
            return;
        }
        address_tree_remove(&arena->returned, &block->node);
        arena_trim(&arena->base);
        rewind_over(arena, (char *)block, block->size);
    }
}

static void arena_reclaim(scal_resource *resource, void *block, size_t size) {
    struct arena *arena = (struct arena *)resource;
    if (is_from_upstream(block, size)) {
        large_free(resource, block);
        count_deallocation(resource, size);
    } else if (is_last(arena, block, size)) {
        rewind_over(arena, block, size);
    } else {
        POISON(block, size);
        /* A block too small to be listed stays until the reset. */
        if (stride(size) >= sizeof(struct returned)) {
            struct returned *returned = block;
            UNPOISON(returned, sizeof *returned);
            returned->size = size;
            address_tree_insert(&arena->returned, &returned->node);
        }
    }
    rewind_over_returned(arena);
}

/* Keeps the largest chunk, so that a loop of like rounds soon stops asking upstream; but not after
 * a round that used little of it. */
static struct arena_chunk *chunk_to_keep(const struct arena *arena) {
    struct arena_chunk *kept = arena->chunks;
    for (struct arena_chunk *chunk = kept; chunk != NULL; chunk = chunk->older) {
        kept = chunk->size > kept->size ? chunk : kept;
    }
    bool is_oversized =
        kept != NULL && kept->size > arena->first_size && kept->size / 16 > arena->base.used;
    return arena->buffer != NULL || is_oversized ? NULL : kept;
}

static void arena_wipe(scal_resource *resource, bool closing) {
    struct arena *arena = (struct arena *)resource;
    struct arena_chunk *kept = closing ? NULL : chunk_to_keep(arena);
    large_free_all(resource, &arena->large);
    for (struct arena_chunk *chunk = arena->chunks; chunk != NULL;) {
        struct arena_chunk *older = chunk->older;
        if (chunk != kept) {
            upstream_give_back(resource, chunk, chunk->size, WORD_ALIGNMENT);
        }
        chunk = older;
    }
    ASSERT(resource->reserved == (kept != NULL ? kept->size : 0));
    arena->chunks = kept;
    arena->returned = NULL;
    if (kept != NULL) {
        *kept = (struct arena_chunk){.size = kept->size};
        set_run(arena, (char *)(kept + 1), end_of(kept));
    } else if (closing) {
        UNPOISON(arena->buffer, (uintptr_t)arena->buffer_end - (uintptr_t)arena->buffer);
        set_run(arena, NULL, NULL);
    } else {
        set_run(arena, arena->buffer, arena->buffer_end);
    }
}

static size_t arena_buffer_size(const scal_resource *resource) {
    const struct arena *arena = (const struct arena *)resource;
    size_t length = (uintptr_t)arena->buffer_end - (uintptr_t)arena->buffer;
    length -= size_min(length, poison_margin());
    return length < BUMP_LIMIT ? length : size_max(length - LARGE_HEADER, BUMP_LIMIT - 1);
}

static const struct resource_class arena_class = {
    .type = "arena",
    .size = sizeof(struct arena),
    .has_chunks = true,
    .allocate = arena_allocate,
    .deallocate = arena_deallocate,
    .wipe = arena_wipe,
    .resize = arena_resize,
    .reclaim = arena_reclaim,
    .trim = arena_trim,
    .buffer_size = arena_buffer_size,
    .allocate_metadata = arena_allocate_metadata,
    .free_metadata = arena_free_metadata,
};

static void arena_start(scal_resource *resource, const scal_resource_options *options) {
    struct arena *arena = (struct arena *)resource;
    resource->is_monotonic = true;
    resource->bump_limit = poison_is_on() ? 0 : BUMP_LIMIT;
    ring_init(&arena->large);
    bool is_sized = options != NULL && options->size != 0;
    arena->first_size =
        is_sized ? round_up(size_min(options->size, MAX_REQUEST), WORD_ALIGNMENT) : FIRST_CHUNK;
}

scal_status scal_arena_create(scal_resource *upstream, const scal_resource_options *options,
                              scal_resource **created) {
    TRY(resource_create(&arena_class, upstream, options, created));
    arena_start(*created, options);
    return SCAL_OK;
}

scal_status scal_arena_create_in(void *buffer, size_t size, scal_resource *upstream,
                                 const scal_resource_options *options, scal_resource **created) {
    const char *name = options != NULL ? options->name : NULL;
    size_t struct_size = upstream == NULL ? resource_struct_size(&arena_class, name) : 0;
    size_t skip = padding_for(buffer, WORD_ALIGNMENT);
    if (buffer == NULL || size < skip + struct_size) {
        return FAIL(SCAL_BAD_ARGUMENT, "this arena needs a buffer of at least %zu bytes",
                    skip + struct_size);
    }
    char *start = (char *)buffer + skip;
    if (upstream != NULL) {
        TRY(resource_create(&arena_class, upstream, options, created));
    } else {
        *created = resource_init_root(start, &arena_class, options);
    }
    arena_start(*created, options);
    struct arena *arena = (struct arena *)*created;
    arena->buffer = start + struct_size;
    arena->buffer_end = start + round_down(size - skip, WORD_ALIGNMENT);
    set_run(arena, arena->buffer, arena->buffer_end);
    return SCAL_OK;
}
