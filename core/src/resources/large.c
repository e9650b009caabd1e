#include "resources/large.h"

void *large_adopt(struct ring *list, char *start, size_t lead, size_t total) {
    struct large *large = large_of(start + lead);
    large->total = total;
    large->lead = lead;
    ring_insert(list, &large->link);
    return start + lead;
}

void *large_allocate(scal_resource *resource, struct ring *list, size_t size, size_t alignment) {
    size_t total = LARGE_HEADER + size_max(alignment, WORD_ALIGNMENT) - WORD_ALIGNMENT + size;
    char *start = upstream_take(resource, total, WORD_ALIGNMENT, NULL);
    if (start == NULL) {
        return NULL;
    }
    size_t lead = LARGE_HEADER + padding_for(start + LARGE_HEADER, alignment);
    POISON(start + lead + size, total - lead - size);
    return large_adopt(list, start, lead, total);
}

void *large_resize(scal_resource *resource, struct ring *list, void *block, size_t size) {
    struct large *large = large_of(block);
    ASSERT(!large_is_in_chunk(block) && large->lead == LARGE_HEADER);
    size_t old_total = large->total;
    size_t total = LARGE_HEADER + size;
    /* An arena takes nothing back from a block that shrinks. */
    if (total <= old_total && resource->upstream->is_monotonic) {
        return block;
    }
    if (total > old_total && total - old_total > upstream_room(resource)) {
        resource->class->trim(resource);
    }
    ring_remove(&large->link);
    struct large *moved = upstream_resize(resource, large, old_total, total);
    ring_insert(list, moved != NULL ? &moved->link : &large->link);
    if (moved == NULL) {
        return NULL;
    }
    moved->total = total;
    return moved + 1;
}

void large_free(scal_resource *resource, void *block) {
    struct large *large = large_of(block);
    ASSERT(large->total > large->lead && large->link.next->previous == &large->link);
    ring_remove(&large->link);
    upstream_give_back(resource, (char *)block - large->lead, large->total, WORD_ALIGNMENT);
}

void large_free_all(scal_resource *resource, struct ring *list) {
    while (!ring_is_empty(list)) {
        large_free(resource, CONTAINER_OF(list->previous, struct large, link) + 1);
    }
}
