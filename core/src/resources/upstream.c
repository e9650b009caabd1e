#include "resources/upstream.h"

#include "resources/resource.h"
#include "scal/binding.h"

enum {
    /* No resource adds more than this to a chunk that it passes on: headers, guards or padding. */
    OVERHEAD_OF_A_LEVEL = 64,
    /* Trying smaller chunks at every level of a deeper nest would take exponential time. */
    DEEPEST_SEARCH = 8
};

void *upstream_take(scal_resource *resource, size_t size, size_t alignment, const void *hint) {
    if (!resource_has_room(resource, size)) {
        return NULL;
    }
    if (resource->upstream == NULL) {
        return resource_refuse_exhausted(resource, size);
    }
    void *block = resource_allocate_aligned(resource->upstream, size, alignment, hint);
    if (block != NULL) {
        resource->reserved += size;
    }
    return block;
}

void upstream_give_back(scal_resource *resource, void *block, size_t size, size_t alignment) {
    scal_resource *upstream = resource->upstream;
    ASSERT(size <= resource->reserved);
    UNPOISON(block, size);
    /* An arena that is being reset is about to take everything back anyway. */
    if (upstream->class->reclaim != NULL && !upstream->is_wiping) {
        upstream->class->reclaim(upstream, block, size);
    } else {
        upstream->class->deallocate(upstream, block, size, alignment);
    }
    resource->reserved -= size;
}

void *upstream_resize(scal_resource *resource, void *block, size_t old_size, size_t new_size) {
    scal_resource *upstream = resource->upstream;
    ASSERT(new_size > old_size || !upstream->is_monotonic);
    if (upstream->class->resize == NULL || new_size > MAX_REQUEST ||
        (new_size > old_size && !resource_has_room(resource, new_size - old_size))) {
        return NULL;
    }
    void *resized = upstream->class->resize(upstream, block, old_size, new_size);
    if (resized != NULL) {
        resource->reserved += new_size - old_size;
    }
    return resized;
}

size_t upstream_room(const scal_resource *resource) {
    size_t room = SIZE_MAX;
    /* The figures of a shared resource belong to its lock. */
    for (; resource != NULL && resource->lock == NULL; resource = resource->upstream) {
        ASSERT(resource->reserved <= resource->limit);
        room = size_min(room, resource->limit - resource->reserved);
        if (resource->upstream != NULL && resource->upstream->class->has_chunks) {
            break;
        }
    }
    return room;
}

/* The largest chunk that still fits the max_size of a host's resource further up, when each
 * resource on the way has added its own. */
static size_t largest_chunk(const scal_resource *resource) {
    const scal_resource *shared = NULL;
    size_t overhead = 0;
    for (; resource != NULL && resource->class->max_size == NULL; resource = resource->upstream) {
        shared = resource->lock != NULL ? resource : shared;
        overhead += OVERHEAD_OF_A_LEVEL;
    }
    if (resource == NULL) {
        return SIZE_MAX;
    }
    /* The host's functions expect one thread at a time. */
    resource_lock(shared != NULL ? shared : resource);
    size_t largest = resource->class->max_size(resource);
    resource_unlock(shared != NULL ? shared : resource);
    return largest - size_min(largest, overhead);
}

void *upstream_take_chunk(scal_resource *resource, size_t least, size_t *size) {
    ASSERT(least % WORD_ALIGNMENT == 0);
    size_t wanted = size_min(*size, size_min(upstream_room(resource), largest_chunk(resource)));
    for (;;) {
        *size = size_max(least, round_down(wanted, WORD_ALIGNMENT));
        void *chunk = upstream_take(resource, *size, WORD_ALIGNMENT, NULL);
        if (chunk != NULL || *size == least || !scal_error_is_shortage()) {
            return chunk;
        }
        wanted = resource->depth > DEEPEST_SEARCH ? least : *size / 4;
    }
}
