/* Leases: one count for any number of handles into an arena. A covered element is only marked; if
 * its parent drops it, it waits among the orphans until the last lease has ended. */
#include "containers/nodes/handle.h"
#include "scal/binding.h"

scal_resource *scal_lease_resource(const scal_container *container) {
    scal_resource *resource = container->private_resource;
    if (!handle_is_current(container)) {
        return NULL;
    }
    if (resource->is_read_only) {
        return resource;
    }
    /* Waiting for a lease to end costs nothing while there is only arena memory to give back. */
    bool can_wait = resource->is_monotonic && ring_is_empty(&resource->destructors);
    return can_wait && !((const struct node *)container->private_node)->is_registered ? resource
                                                                                      : NULL;
}

void scal_lease_begin(scal_resource *resource) {
    lasting_locals_of(scal_resource_retain(resource))->leases++;
}

void scal_lease_cover(const scal_container *container) {
    struct node *node = handle_node(container);
    if (node != NULL && !node->is_leased) {
        node->is_leased = true;
    }
}

void scal_lease_end(scal_resource *resource) {
    lasting_locals_of(resource)->leases--;
    while (lasting_locals_of(resource)->leases == 0 && locals_of(resource)->orphans != NULL) {
        struct node *orphan = locals_of(resource)->orphans;
        locals_of(resource)->orphans = (struct node *)orphan->parent;
        orphan->parent = 0;
        orphan->is_orphan = false;
        node_collect(orphan);
    }
    scal_resource_release(resource);
}
