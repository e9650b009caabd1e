/* How containers begin and end. */
#include "containers/nodes/engine.h"

#include "allocators/policy.h"
#include "containers/nodes/array_layout.h"
#include "containers/nodes/follower.h"
#include "resources/pool.h"

enum {
    SMALL_CAPACITY = 32,
    LEAST_BODY_SIZE = sizeof(struct body),
    REGISTERED_SIZE = sizeof(struct registration) + sizeof(struct node),
};

static size_t node_bytes(size_t capacity) {
    return size_max(sizeof(struct node),
                    offsetof(struct node, body) + capacity * sizeof(struct slot));
}

static void end_with_resource(struct watcher *watcher, scal_resource *resource, bool closing) {
    (void)closing;
    node_end((struct node *)(CONTAINER_OF(watcher, struct registration, watcher) + 1), resource);
}

static struct node *allocate_registered(scal_allocator *allocator) {
    scal_resource *home = allocator->outer->home;
    struct registration *registration = metadata_allocate(home, REGISTERED_SIZE);
    if (registration == NULL) {
        return NULL;
    }
    registration->metadata_home = scal_resource_retain(home);
    registration->watcher.run = end_with_resource;
    allocator_watch(scal_allocator_retain(allocator), &registration->watcher);
    return (struct node *)(registration + 1);
}

scal_status node_create(scal_allocator *allocator, enum form form, enum placement placement,
                        size_t capacity, struct node **created) {
    ASSERT(capacity <= 1 || (capacity <= INLINE_MAX && node_can_be_inline(allocator, placement)));
    bool is_registered = !allocator_is_plain(allocator) || placement == AS_UNSCOPED_ELEMENT ||
                         (placement == AS_ROOT && policy_can_propagate(allocator));
    struct node *node = is_registered ? allocate_registered(allocator)
                                      : resource_allocate(allocator->outer, node_bytes(capacity));
    if (node == NULL) {
        return SCAL_NO_MEMORY;
    }
    *node = (struct node){
        .allocator = allocator,
        .parent = PARENT_PENDING,
        .form = form & 63U,
        .height = 1,
        .capacity = size_max(capacity, 1) & 31U,
        .is_registered = is_registered,
        .is_fixed = placement == AS_SCOPED_ELEMENT,
    };
    *created = node;
    return SCAL_OK;
}

size_t node_own_bytes(const struct node *node) {
    return node->is_registered ? 0 : node_bytes(node->capacity);
}

void node_give_up_inline_space(struct node *node) {
    scal_resource *resource = node_resource(node);
    /* A pending node may be a temporary, which lies on the stack. */
    if (resource->is_monotonic && node->capacity > 1 && node->parent != PARENT_PENDING) {
        growable_free(resource, node + 1, node_bytes(node->capacity) - sizeof *node);
        node->capacity = 1;
    }
}

scal_status node_ensure_body(struct node *node, size_t size) {
    ASSERT(!node->is_inline && size >= LEAST_BODY_SIZE);
    if (node->body == NULL) {
        struct body *body = resource_allocate(node->allocator->outer, size);
        if (body == NULL) {
            return SCAL_NO_MEMORY;
        }
        node->body = memset(body, 0, size);
        body->anchor.parent = (uintptr_t)node;
    }
    return SCAL_OK;
}

void node_reregister(struct node *node, scal_allocator *allocator) {
    ASSERT(node->is_registered && !node->is_inline);
    scal_allocator *old = node->allocator;
    struct watcher *watcher = &node_registration(node)->watcher;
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
    return resource->is_wiping ||
           (resource->is_monotonic && locals_of(resource)->holds == 0 &&
            lasting_locals_of(resource)->leases == 0 && ring_is_empty(&resource->destructors));
}

static void drop_elements(struct node *node) {
    const struct engine *engine = node_engine(node);
    const scal_allocator *allocator = node_allocator(node);
    const scal_allocator *inner = allocator->inner;
    if (engine->is_packed || (allocator_is_plain(inner) && can_abandon(inner->outer))) {
        return;
    }
    if (node_is(node, HAS_SLOT_ARRAY)) {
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
        if (entry.key != NULL && !node_is(node, SHARES_KEYS)) {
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
        node->key_ops = NULL;
    }
    node->body = NULL;
    node->version++;
}

void key_ops_release(struct key_ops *key_ops) {
    if (key_ops == NULL ||
        atomic_fetch_sub_explicit(&key_ops->references, 1, memory_order_acq_rel) != 1) {
        return;
    }
    if (slot_owns(&key_ops->state)) {
        slot_drop_owned(key_ops->state, key_ops->resource);
    }
    resource_free(key_ops->resource, key_ops, sizeof *key_ops);
}

void node_discard_contents(struct node *node) {
    drop_elements(node);
    node_release_storage(node);
    key_ops_release(node->key_ops);
    node->key_ops = NULL;
}

/* A record's shape has the keys of its old contents, so it is no use to new ones. */
static bool keeps_storage(const struct node *node) {
    if (node->is_inline) {
        return !node_is_extended(node) && !node_is(node, SHARES_KEYS);
    }
    return node->body != NULL && (node->body->is_reserved || node_resource(node)->is_monotonic);
}

void node_clear(struct node *node) {
    const struct engine *engine = node_engine(node);
    drop_elements(node);
    if (engine->empty != NULL && keeps_storage(node)) {
        engine->empty(node);
        node_note_change(node);
    } else {
        node_release_storage(node);
    }
}

void node_release_if_empty(struct node *node) {
    const struct engine *engine = node_engine(node);
    if (node_size(node) != 0 || (!node->is_inline && node->body == NULL) || keeps_storage(node)) {
        return;
    }
    if (node->is_inline || engine->capacity == NULL || engine->capacity(node) > SMALL_CAPACITY) {
        node_release_storage(node);
    }
}

void node_end(struct node *node, scal_resource *ended_by) {
    /* A destroy hook may release the last handle. */
    node->holds++;
    node_discard_contents(node);
    node->holds--;
    node->lies_in = node->allocator->outer;
    node->ended_by = ended_by != NULL ? scal_resource_retain(ended_by) : NULL;
    if (node->is_registered) {
        node_reregister(node, NULL);
    }
    node->allocator = NULL;
    if (ended_by != NULL) {
        node_collect(node);
    }
}

static void free_registered(struct node *node) {
    if (!node_has_ended(node)) {
        node_end(node, NULL);
    }
    scal_resource *ended_by = node->ended_by;
    scal_resource *metadata_home = node_registration(node)->metadata_home;
    metadata_free(metadata_home, node_registration(node), REGISTERED_SIZE);
    scal_resource_release(ended_by);
    scal_resource_release(metadata_home);
}

NOINLINE void node_collect(struct node *node) {
    ASSERT(!node->is_busy || node->holds != 0);
    if (node->holds != 0 || node->parent != 0 || node->is_orphan) {
        return;
    }
    if (node->is_registered) {
        free_registered(node);
        return;
    }
    scal_resource *resource = node_has_ended(node) ? node->lies_in : node_resource(node);
    if (node->is_leased && lasting_locals_of(resource)->leases != 0) {
        node->is_orphan = true;
        node->parent = (uintptr_t)locals_of(resource)->orphans;
        locals_of(resource)->orphans = node;
    } else if (!can_abandon(resource)) {
        if (!node_has_ended(node)) {
            node_discard_contents(node);
        }
        resource_free(resource, node, node_bytes(node->capacity));
    }
}

/* An element that its parent has dropped lives on for its handles. */
static NOINLINE void cut_loose(struct node *node) {
    node_count_loose(node, true);
    const scal_resource *resource = !node->is_registered ? node_resource(node) : NULL;
    if (resource != NULL && resource->class == &pool_class && locals_of(resource)->followers != 0) {
        evacuator_note_drop(locals_of(resource)->evacuator, node);
    }
}

void slot_drop_owned(struct slot slot, scal_resource *resource) {
    if (slot_tag(&slot) == TAG_LONG_STRING) {
        long_string_drop(resource, &slot);
    } else if (slot_tag(&slot) == TAG_OBJECT) {
        object_drop(slot_address(&slot), resource);
    } else {
        struct node *node = slot_address(&slot);
        ASSERT(node->parent != 0 && !node->is_orphan);
        node->parent = 0;
        if (node->holds != 0) {
            cut_loose(node);
        } else {
            node_collect(node);
        }
    }
}
