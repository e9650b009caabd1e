/* Whether a garbage collection could give a resource any bytes back.
 *
 * Bytes come back when the last handle goes of a loose node (a root, or an element that was
 * dropped), or of a resource below. A handle to an element that has a parent keeps nothing of its
 * own. */
#include "containers/nodes/annex.h"
#include "containers/nodes/handle.h"

/* What the caller knows will stay. */
struct staying {
    const scal_container *containers;
    size_t container_count;
    scal_resource *const *resources;
    size_t resource_count;
};

static bool draws_on(const scal_resource *resource, const scal_resource *ancestor) {
    while (resource != NULL && resource != ancestor) {
        resource = resource->upstream;
    }
    return resource != NULL;
}

static bool resource_stays(const struct staying *staying, const scal_resource *resource) {
    bool stays = false;
    for (size_t index = 0; index < staying->resource_count; index++) {
        stays = stays || draws_on(staying->resources[index], resource);
    }
    for (size_t index = 0; index < staying->container_count; index++) {
        const struct node *node = handle_node(&staying->containers[index]);
        stays = stays || (node != NULL && draws_on(node_resource(node), resource));
    }
    return stays;
}

/* Whether `watcher` is that of a registered node that stays. Chains have watchers too, and count as
 * garbage, since their containers are not listed anywhere that is quick to reach. */
static bool watcher_stays(const struct staying *staying, const struct ring *watcher) {
    for (size_t index = 0; index < staying->container_count; index++) {
        struct node *node = handle_node(&staying->containers[index]);
        if (node != NULL && node->is_registered && node->parent == 0 &&
            &node_registration(node)->watcher.link == watcher) {
            return true;
        }
    }
    return false;
}

static bool has_other_loose_nodes(const struct staying *staying, const scal_resource *resource) {
    size_t staying_count = 0;
    for (size_t index = 0; index < staying->container_count; index++) {
        const struct node *node = handle_node(&staying->containers[index]);
        staying_count += node != NULL && !node->is_registered && node->parent == 0 &&
                         node_resource(node) == resource;
    }
    if (locals_of(resource)->loose_nodes > staying_count) {
        return true;
    }
    const struct ring *watcher = resource->dependents.next;
    while (watcher != &resource->dependents && watcher_stays(staying, watcher)) {
        watcher = watcher->next;
    }
    return watcher != &resource->dependents;
}

static bool could_free(const struct staying *staying, const scal_resource *resource) {
    if (resource->lock != NULL || resource_is_heap(resource) ||
        atomic_load_explicit(&resource->heaps, memory_order_relaxed) != 0 ||
        (!resource->is_monotonic && has_other_loose_nodes(staying, resource))) {
        return true;
    }
    for (struct ring *link = resource->children.next; link != &resource->children;
         link = link->next) {
        const scal_resource *child = CONTAINER_OF(link, scal_resource, sibling);
        const struct annex *annex = annex_of(child);
        bool has_bytes =
            child->lock != NULL || (annex != NULL ? annex->gained : child->reserved) != 0;
        if (has_bytes && (!resource_stays(staying, child) || could_free(staying, child))) {
            return true;
        }
    }
    return false;
}

bool scal_could_free(const scal_resource *resource, const scal_container *containers,
                     size_t container_count, scal_resource *const *resources,
                     size_t resource_count) {
    const struct staying staying = {containers, container_count, resources, resource_count};
    return could_free(&staying, resource);
}
