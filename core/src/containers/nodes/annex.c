#include "containers/nodes/annex.h"

/* The word before each block is the size of this header with the block, for one of the annex's own;
 * and 0 for one from the pool, which has no more header than that. */
struct own_block {
    struct ring link;
    uint64_t size;
};

static uint64_t *word_before(void *block) { return (uint64_t *)block - 1; }

static size_t lead_for(size_t alignment) { return size_max(alignment, sizeof(uint64_t)); }

static void *allocate_own(struct annex *annex, size_t size) {
    struct own_block *own = metadata_allocate(annex->base.home, sizeof *own + size);
    if (own == NULL) {
        return NULL;
    }
    own->size = sizeof *own + size;
    ring_insert(&annex->own_blocks, &own->link);
    annex->base.reserved += (size_t)own->size;
    return own + 1;
}

static void free_own(struct annex *annex, struct own_block *own) {
    ring_remove(&own->link);
    annex->base.reserved -= (size_t)own->size;
    metadata_free(annex->base.home, own, (size_t)own->size);
}

static void *allocate_in_pool(struct annex *annex, size_t size, size_t alignment) {
    size_t lead = lead_for(alignment);
    char *start = upstream_take(&annex->base, lead + size, lead, NULL);
    if (start == NULL) {
        return NULL;
    }
    annex->gained += size;
    *word_before(start + lead) = 0;
    return start + lead;
}

static void *annex_allocate(scal_resource *resource, size_t size, size_t alignment,
                            const void *hint) {
    (void)hint;
    struct annex *annex = (struct annex *)resource;
    /* Only objects ask for more, and those are never moved in. */
    ASSERT(!annex->is_moving_in || alignment <= WORD_ALIGNMENT);
    void *block =
        annex->is_moving_in ? allocate_own(annex, size) : allocate_in_pool(annex, size, alignment);
    if (block != NULL) {
        count_allocation(resource, size);
    }
    return block;
}

static void annex_deallocate(scal_resource *resource, void *block, size_t size, size_t alignment) {
    struct annex *annex = (struct annex *)resource;
    size_t lead = lead_for(alignment);
    count_deallocation(resource, size);
    if (*word_before(block) != 0) {
        free_own(annex, (struct own_block *)block - 1);
    } else {
        annex->gained -= size;
        upstream_give_back(resource, (char *)block - lead, lead + size, lead);
    }
}

/* An annex ends when it is empty, or with the pool, which then frees what was gained from it. */
static void annex_wipe(scal_resource *resource, bool closing) {
    (void)closing;
    struct annex *annex = (struct annex *)resource;
    ASSERT(annex->gained == 0 || resource->upstream->is_wiping);
    while (!ring_is_empty(&annex->own_blocks)) {
        free_own(annex, CONTAINER_OF(annex->own_blocks.next, struct own_block, link));
    }
    resource->reserved = 0;
    struct locals *of_pool = locals_of(resource->upstream);
    of_pool->annex = of_pool->annex != annex ? of_pool->annex : NULL;
}

static void annex_dispose(scal_resource *resource) {
    scal_allocator_release(((struct annex *)resource)->stands_for);
}

const struct resource_class annex_class = {
    .type = "dropped",
    .size = sizeof(struct annex),
    .allocate = annex_allocate,
    .deallocate = annex_deallocate,
    .wipe = annex_wipe,
    .dispose = annex_dispose,
};

scal_status annex_obtain(scal_allocator *allocator, scal_resource *home, struct annex **annex) {
    struct locals *of_pool = locals_of(allocator->outer);
    if (of_pool->annex != NULL && of_pool->annex->stands_for == allocator &&
        of_pool->annex->base.home == home) {
        *annex = (struct annex *)scal_resource_retain(&of_pool->annex->base);
        return SCAL_OK;
    }
    scal_resource *created = NULL;
    TRY(resource_create(&annex_class, allocator->outer, &(scal_resource_options){.home = home},
                        &created));
    *annex = of_pool->annex = (struct annex *)created;
    (*annex)->stands_for = scal_allocator_retain(allocator);
    ring_init(&(*annex)->own_blocks);
    return SCAL_OK;
}
