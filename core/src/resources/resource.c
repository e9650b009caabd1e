/* The calls that every resource answers alike. */
#include "resources/resource.h"

#include "resources/pool.h"
#include "scal/binding.h"

#include <string.h>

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

/* The two common cases need no call: a bump in an arena, and a small block that a pool has at hand.
 * A closed resource has nothing at hand, so it takes neither. Without them the rows "arena:
 * allocate, then reset" and "pool: allocate and free" of the benchmark would fall behind their
 * peers. */
static ALWAYS_INLINE void *allocate(scal_resource *resource, size_t size, size_t alignment) {
    if (LIKELY(alignment == WORD_ALIGNMENT && size != 0 && resource_can_bump(resource, size))) {
        return resource_bump(resource, size);
    }
    if (is_small(size, alignment, resource->small_limit) && LIKELY(is_power_of_two(alignment))) {
        void *block = pool_take((struct pool *)resource, size, alignment);
        if (LIKELY(block != NULL)) {
            count_allocation(resource, size);
            return block;
        }
    }
    return scal_allocate_near(resource, size, alignment, NULL);
}

static ALWAYS_INLINE void deallocate(scal_resource *resource, void *block, size_t size,
                                     size_t alignment) {
    if (UNLIKELY(block == NULL)) {
        return;
    }
    if (is_small(size, alignment, resource->small_limit)) {
        count_deallocation(resource, size);
        pool_put((struct pool *)resource, block, class_of(size, alignment));
    } else if (LIKELY(!resource->is_closed)) {
        resource->class->deallocate(resource, block, size_max(size, 1), alignment);
    }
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
    deallocate(resource, block, size, alignment);
}

void *scal_resource_realloc(void *resource, void *block, size_t old_size, size_t new_size) {
    if (new_size == 0) {
        deallocate(resource, block, old_size, WORD_ALIGNMENT);
        return NULL;
    }
    return block == NULL ? allocate(resource, new_size, WORD_ALIGNMENT)
                         : resize(resource, block, old_size, new_size, WORD_ALIGNMENT);
}

scal_resource *scal_resource_home(const scal_resource *resource) { return resource->home; }

size_t scal_resource_max_size(const scal_resource *resource) {
    size_t allowed = resource->is_closed ? 0 : MAX_REQUEST; /* by the limits on the way so far */
    size_t in_a_buffer = 0;
    for (; allowed != 0; resource = resource->upstream) {
        if (resource->class->buffer_size != NULL) {
            in_a_buffer =
                size_max(in_a_buffer, size_min(allowed, resource->class->buffer_size(resource)));
        }
        allowed = size_min(allowed, resource->limit);
        if (resource->class->max_size != NULL) {
            return size_max(in_a_buffer, size_min(allowed, resource->class->max_size(resource)));
        }
        if (resource->upstream == NULL) {
            break;
        }
    }
    return in_a_buffer;
}

void home_count_outside(scal_resource *home, size_t taken, size_t given_back) {
    resource_lock(home);
    home->outside += taken - given_back;
    resource_unlock(home);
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
