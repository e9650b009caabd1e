/* The metadata of an arena that has no heap. */
#include "resources/arena.h"

/* A block of metadata that has been freed. It serves only a request of its own size. */
struct spare_metadata {
    struct spare_metadata *next;
    size_t size;
};

static size_t rounded(size_t size) {
    return round_up(size_max(size, sizeof(struct spare_metadata)), WORD_ALIGNMENT);
}

void *arena_allocate_metadata(scal_resource *resource, size_t size) {
    struct arena *arena = (struct arena *)resource;
    ASSERT(resource->upstream == NULL && arena->chunks == NULL);
    size = rounded(size);
    for (struct spare_metadata **link = &arena->spare_metadata; *link != NULL;
         link = &(*link)->next) {
        struct spare_metadata *spare = *link;
        if (spare->size == size) {
            *link = spare->next;
            return spare;
        }
    }
    if (size > arena_run_length(arena)) {
        return resource_refuse_exhausted(resource, size);
    }
    arena->buffer_end -= size;
    resource->end = arena->buffer_end;
    UNPOISON(arena->buffer_end, size);
    return arena->buffer_end;
}

void arena_free_metadata(scal_resource *resource, void *block, size_t size) {
    struct arena *arena = (struct arena *)resource;
    ASSERT((char *)block >= arena->buffer_end);
    struct spare_metadata *spare = block;
    *spare = (struct spare_metadata){arena->spare_metadata, rounded(size)};
    arena->spare_metadata = spare;
}
