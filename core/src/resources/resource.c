/* The calls that every resource answers alike. */
#include "resources/resource.h"

#include "resources/pool.h"
#include "scal/binding.h"

#include <string.h>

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
    UNPOISON(block, size);
    resource->upstream->class->deallocate(resource->upstream, block, size, alignment);
    resource->reserved -= size;
}

/* What the limits of `resource` and its ancestors leave. Only a guess above an arena or a pool,
 * which may have room of its own. */
static size_t room_under_limits(const scal_resource *resource) {
    size_t room = SIZE_MAX;
    /* The figures of a shared resource belong to its lock. */
    for (; resource != NULL && resource->lock == NULL; resource = resource->upstream) {
        room = size_min(room, resource->limit - resource->reserved);
        if (resource->upstream != NULL && resource->upstream->class->trim != NULL) {
            break;
        }
    }
    return room;
}

void *upstream_take_chunk(scal_resource *resource, size_t least, size_t *size) {
    const size_t word_mask = ~(size_t)(WORD_ALIGNMENT - 1);
    size_t wanted = size_max(least, size_min(*size, room_under_limits(resource)) & word_mask);
    for (;;) {
        void *chunk = upstream_take(resource, wanted, WORD_ALIGNMENT, NULL);
        if (chunk != NULL || wanted == least || !scal_error_is_shortage()) {
            *size = wanted;
            return chunk;
        }
        /* Halving at every level of a deep nest would take exponential time. */
        wanted = resource->depth > 8 ? least : size_max(least, (wanted / 4) & word_mask);
    }
}

static void *reallocate_by_copy(scal_resource *resource, void *block, size_t old_size,
                                size_t new_size, size_t alignment) {
    void *moved = resource_allocate_aligned(resource, new_size, alignment, block);
    if (moved != NULL && block != NULL) {
        memcpy(moved, block, size_min(old_size, new_size));
        resource->class->deallocate(resource, block, old_size, alignment);
    }
    return moved;
}

void *resource_reallocate(scal_resource *resource, void *block, size_t old_size, size_t new_size) {
    if (block != NULL && resource->class->resize != NULL && new_size <= MAX_REQUEST) {
        void *resized = resource->class->resize(resource, block, old_size, new_size);
        if (resized != NULL) {
            return resized;
        }
    }
    return reallocate_by_copy(resource, block, old_size, new_size, WORD_ALIGNMENT);
}

void resource_free_scratch(scal_resource *resource, void *block, size_t size) {
    if (block != NULL && resource->class->reclaim != NULL) {
        resource->class->reclaim(resource, block, size);
    } else {
        resource_free(resource, block, size);
    }
}

scal_status scal_resource_check(const scal_resource *resource) {
    if (LIKELY(!resource->is_closed)) {
        return SCAL_OK;
    }
    char label[RESOURCE_LABEL_SIZE];
    return FAIL(SCAL_RELEASED, "%s has been closed", resource_label(resource, label));
}

static ALWAYS_INLINE bool accepts_request(const scal_resource *resource, size_t alignment) {
    if (UNLIKELY(!is_power_of_two(alignment) || alignment > MAX_REQUEST)) {
        error_set("the alignment %zu is not a power of two", alignment);
        return false;
    }
    return LIKELY(!resource->is_closed) || scal_resource_check(resource) == SCAL_OK;
}

NOINLINE void *scal_allocate_near(scal_resource *resource, size_t size, size_t alignment,
                                  const void *hint) {
    return accepts_request(resource, alignment)
               ? resource_allocate_aligned(resource, size_max(size, 1), alignment, hint)
               : NULL;
}

/* Whether this is a sound request for one of a pool's small blocks. */
static ALWAYS_INLINE bool is_for_pool(const scal_resource *resource, size_t size,
                                      size_t alignment) {
    return LIKELY(resource->class == &pool_class) && LIKELY(size - 1 < LARGEST_SMALL) &&
           LIKELY(alignment <= GRANULE) && LIKELY(is_power_of_two(alignment));
}

/* The two common cases need no call. A closed resource has no memory at hand, so it takes neither.
 */
static ALWAYS_INLINE void *allocate(scal_resource *resource, size_t size, size_t alignment) {
    if (LIKELY(alignment == WORD_ALIGNMENT && size != 0 && resource_can_bump(resource, size))) {
        return resource_bump(resource, size);
    }
    void *block = LIKELY(is_for_pool(resource, size, alignment)) ? pool_take(resource, size) : NULL;
    return LIKELY(block != NULL) ? block : scal_allocate_near(resource, size, alignment, NULL);
}

NOINLINE void *scal_allocate(scal_resource *resource, size_t size, size_t alignment) {
    return allocate(resource, size, alignment);
}

static NOINLINE void *resize(scal_resource *resource, void *block, size_t old_size, size_t new_size,
                             size_t alignment) {
    if (!accepts_request(resource, alignment)) {
        return NULL;
    }
    old_size = size_max(old_size, 1);
    new_size = size_max(new_size, 1);
    return alignment == WORD_ALIGNMENT
               ? resource_reallocate(resource, block, old_size, new_size)
               : reallocate_by_copy(resource, block, old_size, new_size, alignment);
}

void *scal_reallocate(scal_resource *resource, void *block, size_t old_size, size_t new_size,
                      size_t alignment) {
    return block == NULL ? allocate(resource, new_size, alignment)
                         : resize(resource, block, old_size, new_size, alignment);
}

void scal_deallocate(scal_resource *resource, void *block, size_t size, size_t alignment) {
    if (UNLIKELY(block == NULL || resource->is_closed)) {
        return;
    }
    if (LIKELY(resource->class == &pool_class && size - 1 < LARGEST_SMALL &&
               alignment <= GRANULE)) {
        pool_put(resource, block, size);
    } else {
        resource->class->deallocate(resource, block, size_max(size, 1), alignment);
    }
}

scal_resource *scal_resource_home(const scal_resource *resource) { return resource->home; }

size_t scal_resource_max_size(const scal_resource *resource) {
    size_t size = resource->is_closed ? 0 : MAX_REQUEST;
    for (; resource != NULL && size != 0; resource = resource->upstream) {
        size = size_min(size, resource->limit);
        if (resource->class->max_size != NULL) {
            return size_min(size, resource->class->max_size(resource));
        }
    }
    return size;
}

size_t scal_resource_limit(const scal_resource *resource) { return resource->limit; }

size_t scal_resource_footprint(const scal_resource *home) { return home->reserved + home->outside; }

scal_status scal_resource_stats(scal_resource *resource, scal_stats *stats) {
    resource_lock(resource);
    *stats = (scal_stats){
        .name = resource->name != NULL ? resource->name : resource->class->type,
        .type = resource->class->type,
        .used = resource->used,
        .peak = size_max(resource->peak, resource->used),
        .reserved = resource->reserved,
        .limit = resource->limit == SIZE_MAX ? 0 : resource->limit,
        .allocations = resource->allocations,
    };
    resource_unlock(resource);
    return SCAL_OK;
}
