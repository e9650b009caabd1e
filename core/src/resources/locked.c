/* The locking wrapper. It is a home, so that its threads reach the metadata through the lock too.
 */
#include "resources/ledger.h"

struct locked {
    struct ledger ledger;
    pthread_mutex_t mutex;
};

static void *locked_allocate_metadata(scal_resource *resource, size_t size) {
    resource_lock(resource);
    void *record = metadata_allocate(resource->metadata_home, size);
    resource_unlock(resource);
    return record;
}

static void locked_free_metadata(scal_resource *resource, void *record, size_t size) {
    resource_lock(resource);
    metadata_free(resource->metadata_home, record, size);
    resource_unlock(resource);
}

static void locked_dispose(scal_resource *resource) {
    if (resource->lock != NULL) {
        pthread_mutex_destroy(resource->lock);
    }
}

static const struct ledger_backend locked_backend = {upstream_take, upstream_give_back};

static const struct resource_class locked_class = {
    .type = "locked",
    .noun = "locked resource",
    .size = sizeof(struct locked),
    .allocate = ledger_allocate,
    .deallocate = ledger_deallocate,
    .wipe = ledger_wipe,
    .dispose = locked_dispose,
    .allocate_metadata = locked_allocate_metadata,
    .free_metadata = locked_free_metadata,
};

scal_status scal_locked_create(scal_resource *upstream, const scal_resource_options *options,
                               scal_resource **created) {
    scal_resource *resource = NULL;
    TRY(ledger_create(&locked_class, &locked_backend, upstream, options, &resource));
    pthread_mutex_t *mutex = &((struct locked *)resource)->mutex;
    if (pthread_mutex_init(mutex, NULL) != 0) {
        scal_resource_release(resource);
        return FAIL(SCAL_NO_MEMORY, "the system has no mutex to spare");
    }
    resource->lock = mutex;
    resource->home = resource;
    *created = resource;
    return SCAL_OK;
}
