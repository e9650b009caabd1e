#include "resources/large.h"

static size_t lead_for(size_t alignment) { return round_up(sizeof(struct large), alignment); }

void *large_allocate(scal_resource *resource, struct ring *list, size_t size, size_t alignment) {
    alignment = size_max(alignment, WORD_ALIGNMENT);
    size_t lead = lead_for(alignment);
    char *raw = upstream_take(resource, lead + size, alignment, NULL);
    if (raw == NULL) {
        return NULL;
    }
    struct large *large = large_of(raw + lead);
    large->total = lead + size;
    large->alignment = alignment;
    ring_insert(list, &large->link);
    return raw + lead;
}

void *large_resize(scal_resource *resource, struct ring *list, void *block, size_t size) {
    struct large *large = large_of(block);
    scal_resource *upstream = resource->upstream;
    size_t old_total = large->total;
    size_t total = sizeof *large + size;
    if (old_total == 0 || upstream->class->resize == NULL || total > MAX_REQUEST ||
        (total > old_total && !resource_has_room(resource, total - old_total))) {
        return NULL;
    }
    ring_remove(&large->link);
    struct large *moved = upstream->class->resize(upstream, large, old_total, total);
    ring_insert(list, moved != NULL ? &moved->link : &large->link);
    if (moved == NULL) {
        return NULL;
    }
    moved->total = total;
    resource->reserved += total - old_total;
    return moved + 1;
}

void large_free(scal_resource *resource, void *block) {
    struct large *large = large_of(block);
    ring_remove(&large->link);
    upstream_give_back(resource, (char *)block - lead_for(large->alignment), large->total,
                       large->alignment);
}

void large_free_all(scal_resource *resource, struct ring *list) {
    while (!ring_is_empty(list)) {
        large_free(resource, CONTAINER_OF(list->previous, struct large, link) + 1);
    }
}
