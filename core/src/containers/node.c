/* How containers begin and end. */
#include "containers/engine.h"

#include "allocators/policy.h"
#include "containers/engines/array.h"
#include "containers/rules.h"
#include "values/slab.h"

enum { SMALL_CAPACITY = 32, TIED_SIZE = sizeof(struct tie) + sizeof(struct node) };

static size_t node_bytes(size_t capacity) {
    return size_max(sizeof(struct node),
                    offsetof(struct node, body) + capacity * sizeof(struct slot));
}

static void end_with_resource(struct watcher *watcher, scal_resource *resource, bool closing) {
    (void)closing;
    node_end((struct node *)(CONTAINER_OF(watcher, struct tie, watcher) + 1), resource);
}

static struct node *allocate_tied(scal_allocator *allocator) {
    scal_resource *home = allocator->outer->home;
    struct tie *tie = books_keep(home, TIED_SIZE);
    if (tie == NULL) {
        return NULL;
    }
    tie->keeper = scal_resource_retain(home);
    tie->watcher.run = end_with_resource;
    allocator_watch(scal_allocator_retain(allocator), &tie->watcher);
    return (struct node *)(tie + 1);
}

scal_status node_create(scal_allocator *allocator, enum form form, enum role role, size_t capacity,
                        struct node **created) {
    bool is_tied = !allocator_is_plain(allocator) || role == ROLE_FREE_ELEMENT ||
                   (role == ROLE_ROOT && policy_can_propagate(allocator));
    struct node *node = is_tied ? allocate_tied(allocator)
                                : resource_allocate(allocator->outer, node_bytes(capacity));
    if (node == NULL) {
        return SCAL_NO_MEMORY;
    }
    *node = (struct node){
        .allocator = allocator,
        .owner = OWNER_PENDING,
        .is_inline = capacity != 0,
        .form = form & 63U,
        .height = 1,
        .capacity = capacity & 31U,
        .is_tied = is_tied,
        .is_fixed = role == ROLE_SCOPED_ELEMENT,
    };
    *created = node;
    return SCAL_OK;
}

scal_status node_ensure_body(struct node *node, size_t size) {
    if (node->body == NULL) {
        struct body *body = resource_allocate(node->allocator->outer, size);
        if (body == NULL) {
            return SCAL_NO_MEMORY;
        }
        node->body = memset(body, 0, size);
        body->anchor.owner = (uintptr_t)node;
    }
    return SCAL_OK;
}

void node_retie(struct node *node, scal_allocator *allocator) {
    scal_allocator *old = node->allocator;
    struct watcher *watcher = &node_tie(node)->watcher;
    resource_unlink(old->outer, &watcher->link);
    node->allocator = allocator;
    if (allocator != NULL) {
        allocator_watch(scal_allocator_retain(allocator), watcher);
    }
    scal_allocator_release(old);
}

/* Whether the containers of a plain allocator can be left where they lie, unvisited: nothing in
 * them needs ending, nobody can reach into them, and their memory is not coming back. */
static bool can_abandon(const scal_resource *resource) {
    return resource->is_wiping || (resource->is_monotonic && resource->holds == 0 &&
                                   resource->leases == 0 && ring_is_empty(&resource->destructors));
}

static void drop_elements(struct node *node) {
    const struct engine *engine = node_engine(node);
    const scal_allocator *allocator = node_allocator(node);
    const scal_allocator *inner = allocator->inner;
    if (engine->is_packed || (allocator_is_plain(inner) && can_abandon(inner->outer))) {
        return;
    }
    if (engine == &array_engine) {
        const struct slot *slots = array_slots(node);
        for (size_t index = 0, size = node_size(node); index < size; index++) {
            slot_drop(slots[index], allocator);
        }
        return;
    }
    for (size_t position = node_seek(node, 0); position != SCAL_NO_INDEX;
         position = node_seek(node, position + 1)) {
        struct entry entry;
        engine->at(node, position, &entry);
        if (entry.key != NULL && node->form != FORM_RECORD) {
            slot_drop(*entry.key, allocator);
        }
        if (entry.value != NULL) {
            slot_drop(*entry.value, allocator);
        }
    }
}

void node_release_storage(struct node *node) {
    if (node->is_inline || node->body != NULL) {
        node_engine(node)->release(node);
    }
    if (node->is_inline) {
        node->is_inline = false;
        node->rules = NULL;
    }
    node->body = NULL;
    node->version++;
}

void node_discard_contents(struct node *node) {
    drop_elements(node);
    node_release_storage(node);
    rules_release(node->rules);
    node->rules = NULL;
}

static bool keeps_storage(const struct node *node) {
    return node->body != NULL && (node->body->is_reserved || node_resource(node)->is_monotonic);
}

void node_clear(struct node *node) {
    const struct engine *engine = node_engine(node);
    drop_elements(node);
    if (engine->empty != NULL && (node->is_inline || keeps_storage(node))) {
        engine->empty(node);
        node_touch(node);
    } else {
        node_release_storage(node);
    }
}

void node_release_if_empty(struct node *node) {
    const struct engine *engine = node_engine(node);
    if (node->is_inline || node->body == NULL || node->body->size != 0 || keeps_storage(node)) {
        return;
    }
    if (engine->capacity == NULL || engine->capacity(node) > SMALL_CAPACITY) {
        node_release_storage(node);
    }
}

void node_end(struct node *node, scal_resource *culprit) {
    /* A destroy hook may release the last handle. */
    node->holds++;
    node_discard_contents(node);
    node->holds--;
    node->lodging = node->allocator->outer;
    node->culprit = culprit != NULL ? scal_resource_retain(culprit) : NULL;
    if (node->is_tied) {
        node_retie(node, NULL);
    }
    node->allocator = NULL;
    if (culprit != NULL) {
        node_collect(node);
    }
}

static void free_tied(struct node *node) {
    if (!node_has_ended(node)) {
        node_end(node, NULL);
    }
    scal_resource *culprit = node->culprit;
    scal_resource *keeper = node_tie(node)->keeper;
    books_discard(keeper, node_tie(node), TIED_SIZE);
    scal_resource_release(culprit);
    scal_resource_release(keeper);
}

void node_collect(struct node *node) {
    if (node->holds != 0 || node->owner != 0 || node->is_orphan) {
        return;
    }
    if (node->is_tied) {
        free_tied(node);
        return;
    }
    scal_resource *resource = node_has_ended(node) ? node->lodging : node_resource(node);
    if (node->is_leased && resource->leases != 0) {
        node->is_orphan = true;
        node->owner = (uintptr_t)resource->orphans;
        resource->orphans = node;
    } else if (!can_abandon(resource)) {
        if (!node_has_ended(node)) {
            node_discard_contents(node);
        }
        resource_free(resource, node, node_bytes(node->capacity));
    }
}

void slot_drop_owned(struct slot slot, scal_resource *resource) {
    if (slot_tag(&slot) == TAG_LONG_STRING && slab_holding(&slot) != NULL) {
        slab_release(slab_holding(&slot), resource);
    } else if (slot_tag(&slot) == TAG_LONG_STRING) {
        struct long_string *string = slot_address(&slot);
        resource_free(resource, string, long_string_size(string->length));
    } else if (slot_tag(&slot) == TAG_OBJECT) {
        object_drop(slot_address(&slot), resource);
    } else {
        struct node *node = slot_address(&slot);
        node->owner = 0;
        node_collect(node);
    }
}
