/* The locked resource: it passes each request upstream under a mutex. It is also a home, so that
 * its threads take the same mutex to allocate metadata. */
#include "resources/ledger.h"

struct locked {
    struct ledger ledger;
    scal_mutex mutex;
};

static void *locked_allocate_metadata(scal_resource *resource, size_t size) {
    resource_lock(resource);
    void *block = metadata_allocate(resource->metadata_home, size);
    resource_unlock(resource);
    return block;
}

static void locked_free_metadata(scal_resource *resource, void *block, size_t size) {
    resource_lock(resource);
    metadata_free(resource->metadata_home, block, size);
    resource_unlock(resource);
}

static void locked_dispose(scal_resource *resource) {
    if (resource->lock != NULL) {
        scal_mutex_destroy(resource->lock);
    }
}

static const struct ledger_backend locked_backend = {
    .take = upstream_take, .give_back = upstream_give_back, .grow = upstream_resize};

static const struct resource_class locked_class = {
    .type = "locked",
    .noun = "locked resource",
    .size = sizeof(struct locked),
    .allocate = ledger_allocate,
    .deallocate = ledger_deallocate,
    .wipe = ledger_wipe,
    .resize = ledger_resize,
    .dispose = locked_dispose,
    .allocate_metadata = locked_allocate_metadata,
    .free_metadata = locked_free_metadata,
};

scal_status scal_locked_create(scal_resource *upstream, const scal_resource_options *options,
                               scal_resource **created) {
    scal_resource *resource = NULL;
    TRY(ledger_create(&locked_class, &locked_backend, upstream, options, &resource));
    scal_mutex *mutex = &((struct locked *)resource)->mutex;
    scal_status status = scal_mutex_init(mutex);
    if (status != SCAL_OK) {
        scal_resource_release(resource);
        return status;
    }
    resource->lock = mutex;
    resource->home = resource;
    *created = resource;
    return SCAL_OK;
}
