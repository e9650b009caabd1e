/* The arena: bump allocation in growing chunks. The fast path is resource_allocate_aligned(). */
#include "resources/large.h"

enum { FIRST_CHUNK = 4 << 10, LARGEST_CHUNK = 64 << 20 };

struct chunk {
    struct chunk *older;
    size_t size;
};

/* A record that the metadata of a heapless arena have taken back. */
struct spare_record {
    struct spare_record *next;
    size_t size;
};

struct arena {
    scal_resource base;
    struct chunk *chunks; /* newest first */
    struct ring large;    /* blocks with a chunk to themselves, so that they can grow in place */
    size_t first_size;
    size_t next_size;
    char *buffer; /* the caller's, or NULL */
    char *buffer_end;
    struct spare_record *spare_records;
};

static size_t free_bytes(const scal_resource *resource) {
    return (uintptr_t)resource->end - (uintptr_t)resource->cursor;
}

static void bump_in(struct arena *arena, char *start, char *end) {
    arena->base.cursor = start;
    arena->base.end = end;
    POISON(start, free_bytes(&arena->base));
}

static void bump_in_chunk(struct arena *arena, struct chunk *chunk) {
    bump_in(arena, (char *)(chunk + 1), (char *)chunk + chunk->size);
    arena->next_size = size_min(chunk->size * 2, LARGEST_CHUNK);
}

static void give_back(struct arena *arena, struct chunk *chunk) {
    upstream_give_back(&arena->base, chunk, chunk->size, WORD_ALIGNMENT);
}

/* Carves a block that has `lead` spare bytes before it, if the free run is long enough. */
static char *carve(scal_resource *resource, size_t lead, size_t size, size_t alignment) {
    if (resource->cursor == NULL || lead > free_bytes(resource)) {
        return NULL;
    }
    size_t skip = lead + padding_for(resource->cursor + lead, alignment);
    if (skip + size > free_bytes(resource)) {
        return NULL;
    }
    char *block = resource->cursor + skip;
    resource->cursor = block + round_up(size, WORD_ALIGNMENT);
    UNPOISON(block - lead, lead + size);
    return block;
}

/* Drops the chunk that a reset kept, while nothing has been carved from it. */
static void arena_trim(scal_resource *resource) {
    struct arena *arena = (struct arena *)resource;
    struct chunk *chunk = arena->chunks;
    if (chunk != NULL && resource->cursor == (char *)(chunk + 1)) {
        arena->chunks = chunk->older;
        give_back(arena, chunk);
        bump_in(arena, NULL, NULL);
    }
}

static void *allocate_small(struct arena *arena, size_t size, size_t alignment) {
    char *block = carve(&arena->base, 0, size, alignment);
    if (block != NULL) {
        return block;
    }
    arena_trim(&arena->base);
    size_t padding = alignment > WORD_ALIGNMENT ? alignment : 0;
    size_t chunk_size = arena->next_size;
    struct chunk *chunk = upstream_take_chunk(
        &arena->base, round_up(sizeof *chunk + padding + size, WORD_ALIGNMENT), &chunk_size);
    if (chunk == NULL) {
        return NULL;
    }
    *chunk = (struct chunk){arena->chunks, chunk_size};
    arena->chunks = chunk;
    bump_in_chunk(arena, chunk);
    return carve(&arena->base, 0, size, alignment);
}

static void *allocate_large(struct arena *arena, size_t size, size_t alignment) {
    scal_resource *resource = &arena->base;
    bool starts_first_chunk = resource->reserved == 0 && arena->first_size / 2 > size + alignment;
    if (starts_first_chunk && allocate_small(arena, 1, 1) == NULL) {
        return NULL;
    }
    /* A block that may grow again does better upstream, unless the caller sized the first chunk or
     * there is no other room. */
    bool prefers_chunk = arena->buffer != NULL || arena->first_size > FIRST_CHUNK;
    void *block = prefers_chunk ? NULL : large_allocate(resource, &arena->large, size, alignment);
    if (block == NULL) {
        block = carve(resource, sizeof(struct large), size, alignment);
        if (block != NULL) {
            large_of(block)->total = 0;
        }
    }
    if (block != NULL) {
        return block;
    }
    /* Asking twice for no reason, at every level of a nest, would take exponential time. */
    size_t before = resource->reserved;
    arena_trim(resource);
    return prefers_chunk || resource->reserved < before
               ? large_allocate(resource, &arena->large, size, alignment)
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

static bool is_last(const scal_resource *resource, const char *block, size_t size) {
    return block + round_up(size, WORD_ALIGNMENT) == resource->cursor;
}

static void *arena_resize(scal_resource *resource, void *block, size_t old_size, size_t new_size) {
    bool is_large = old_size >= BUMP_LIMIT;
    if (is_large != (new_size >= BUMP_LIMIT)) {
        return NULL;
    }
    if (new_size <= old_size) {
        return block;
    }
    if (is_large && large_of(block)->total != 0) {
        block = large_resize(resource, &((struct arena *)resource)->large, block, new_size);
    } else if (is_last(resource, block, old_size) &&
               new_size <= (size_t)(resource->end - (char *)block)) {
        resource->cursor = (char *)block + round_up(new_size, WORD_ALIGNMENT);
        UNPOISON(block, new_size);
    } else {
        block = NULL;
    }
    if (block != NULL) {
        count_allocation(resource, new_size - old_size);
    }
    return block;
}

static void arena_reclaim(scal_resource *resource, void *block, size_t size) {
    size_t lead = size >= BUMP_LIMIT ? sizeof(struct large) : 0;
    if (lead != 0 && large_of(block)->total != 0) {
        large_free(resource, block);
    } else if (is_last(resource, block, size)) {
        resource->cursor = (char *)block - lead;
        POISON(resource->cursor, lead + size);
    } else {
        return;
    }
    count_deallocation(resource, size);
}

/* Keeps the largest chunk, so that a loop of like rounds soon stops asking upstream; but not after
 * a round that used little of it. */
static struct chunk *chunk_to_keep(const struct arena *arena) {
    struct chunk *kept = arena->chunks;
    for (struct chunk *chunk = kept; chunk != NULL; chunk = chunk->older) {
        kept = chunk->size > kept->size ? chunk : kept;
    }
    bool is_oversized =
        kept != NULL && kept->size > arena->first_size && kept->size / 16 > arena->base.used;
    return arena->buffer != NULL || is_oversized ? NULL : kept;
}

static void arena_wipe(scal_resource *resource, bool closing) {
    struct arena *arena = (struct arena *)resource;
    struct chunk *kept = closing ? NULL : chunk_to_keep(arena);
    large_free_all(resource, &arena->large);
    for (struct chunk *chunk = arena->chunks; chunk != NULL;) {
        struct chunk *older = chunk->older;
        if (chunk != kept) {
            give_back(arena, chunk);
        }
        chunk = older;
    }
    arena->chunks = kept;
    arena->next_size = arena->first_size;
    if (kept != NULL) {
        kept->older = NULL;
        bump_in_chunk(arena, kept);
    } else if (closing) {
        UNPOISON(arena->buffer, (uintptr_t)arena->buffer_end - (uintptr_t)arena->buffer);
        bump_in(arena, NULL, NULL);
    } else {
        bump_in(arena, arena->buffer, arena->buffer_end);
    }
}

/* A heapless arena keeps its metadata at the top of the buffer, where a reset does not reach. */
static void *arena_allocate_metadata(scal_resource *resource, size_t size) {
    struct arena *arena = (struct arena *)resource;
    size = round_up(size_max(size, sizeof(struct spare_record)), WORD_ALIGNMENT);
    for (struct spare_record **spare = &arena->spare_records; *spare != NULL;
         spare = &(*spare)->next) {
        if ((*spare)->size == size) {
            void *record = *spare;
            *spare = (*spare)->next;
            return record;
        }
    }
    if (size > free_bytes(resource)) {
        return resource_refuse_exhausted(resource, size);
    }
    arena->buffer_end -= size;
    resource->end = arena->buffer_end;
    UNPOISON(arena->buffer_end, size);
    return arena->buffer_end;
}

static void arena_free_metadata(scal_resource *resource, void *record, size_t size) {
    struct arena *arena = (struct arena *)resource;
    struct spare_record *spare = record;
    spare->next = arena->spare_records;
    spare->size = round_up(size_max(size, sizeof *spare), WORD_ALIGNMENT);
    arena->spare_records = spare;
}

static const struct resource_class arena_class = {
    .type = "arena",
    .size = sizeof(struct arena),
    .allocate = arena_allocate,
    .deallocate = arena_deallocate,
    .wipe = arena_wipe,
    .resize = arena_resize,
    .reclaim = arena_reclaim,
    .trim = arena_trim,
    .allocate_metadata = arena_allocate_metadata,
    .free_metadata = arena_free_metadata,
};

static void arena_start(scal_resource *resource, const scal_resource_options *options) {
    struct arena *arena = (struct arena *)resource;
    resource->is_monotonic = true;
    ring_init(&arena->large);
    bool is_sized = options != NULL && options->size != 0;
    arena->first_size = is_sized ? size_min(options->size, MAX_REQUEST) : FIRST_CHUNK;
    arena->next_size = arena->first_size;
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
    size_t record = upstream == NULL ? resource_struct_size(&arena_class, name) : 0;
    size_t skip = padding_for(buffer, WORD_ALIGNMENT);
    if (buffer == NULL || size < skip + record) {
        return FAIL(SCAL_BAD_ARGUMENT, "this arena needs a buffer of at least %zu bytes",
                    skip + record);
    }
    char *start = (char *)buffer + skip;
    if (upstream != NULL) {
        TRY(resource_create(&arena_class, upstream, options, created));
    } else {
        *created = resource_init_root(start, &arena_class, options);
    }
    arena_start(*created, options);
    struct arena *arena = (struct arena *)*created;
    arena->buffer = start + record;
    arena->buffer_end = start + ((size - skip) & ~(size_t)(WORD_ALIGNMENT - 1));
    bump_in(arena, arena->buffer, arena->buffer_end);
    return SCAL_OK;
}
