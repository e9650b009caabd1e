/* How resources begin and end: the tree, references, reset and close. */
#include "platform/process.h"
#include "resources/resource.h"
#include "scal/binding.h"

#include <string.h>

static const scal_policy never_propagate;

size_t resource_struct_size(const struct resource_class *class, const char *name) {
    return round_up(class->size + (name != NULL ? strlen(name) + 1 : 0), WORD_ALIGNMENT);
}

static scal_resource *init_struct(void *memory, const struct resource_class *class,
                                  const scal_resource_options *options) {
    scal_resource *resource = memset(memory, 0, class->size);
    resource->class = class;
    resource->limit = limit_in(options);
    resource->forbids_collection = has_flag(options, SCAL_NO_COLLECTION);
    if (options != NULL && options->name != NULL) {
        resource->name =
            memcpy((char *)memory + class->size, options->name, strlen(options->name) + 1);
    }
    atomic_init(&resource->references, 1);
    atomic_init(&resource->busy, 0);
    atomic_init(&resource->heaps, 0);
    ring_init(&resource->sibling);
    ring_init(&resource->children);
    ring_init(&resource->dependents);
    ring_init(&resource->destructors);
    resource->own =
        (scal_allocator){.outer = resource, .inner = &resource->own, .policy = &never_propagate};
    return resource;
}

scal_resource *resource_init_root(void *memory, const struct resource_class *class,
                                  const scal_resource_options *options) {
    scal_resource *resource = init_struct(memory, class, options);
    resource->home = resource;
    resource->seed = system_random(memory);
    poison_start();
    return resource;
}

scal_status resource_create(const struct resource_class *class, scal_resource *upstream,
                            const scal_resource_options *options, scal_resource **created) {
    if (upstream == NULL) {
        return FAIL(SCAL_BAD_ARGUMENT, "this %s needs an upstream resource", class->type);
    }
    TRY(scal_resource_check(upstream));
    if (upstream->is_read_only) {
        return FAIL(SCAL_READ_ONLY, "an image has no memory to give");
    }
    if (upstream->depth >= SCAL_MAX_DEPTH) {
        return FAIL(SCAL_TOO_DEEP, "resources nest at most %d levels", SCAL_MAX_DEPTH);
    }
    scal_resource *home =
        (options != NULL && options->home != NULL ? options->home : upstream)->home;
    void *memory = metadata_allocate(
        home, resource_struct_size(class, options != NULL ? options->name : NULL));
    if (memory == NULL) {
        return SCAL_NO_MEMORY;
    }
    scal_resource *resource = init_struct(memory, class, options);
    resource->home = home;
    resource->metadata_home = scal_resource_retain(home);
    resource->upstream = scal_resource_retain(upstream);
    resource->depth = (uint16_t)(upstream->depth + 1);
    resource->seed = home->seed;
    resource_link(upstream, &upstream->children, &resource->sibling);
    *created = resource;
    return SCAL_OK;
}

static scal_resource *child_at(const struct ring *link) {
    return CONTAINER_OF(link, scal_resource, sibling);
}

/* What keeps `resource` or a descendant from ending now, or NULL. */
static const char *obstacle_in(const scal_resource *resource) {
    if (atomic_load_explicit(&resource->busy, memory_order_relaxed) != 0 || resource->is_wiping) {
        return "during a callback of one of its containers";
    }
    if (atomic_load_explicit(&resource->heaps, memory_order_relaxed) != 0) {
        return "while a heap, such as a Lua state's, lies in it";
    }
    const char *obstacle = NULL;
    for (struct ring *link = resource->children.next;
         obstacle == NULL && link != &resource->children; link = link->next) {
        obstacle = obstacle_in(child_at(link));
    }
    return obstacle;
}

/* Runs the watchers, newest first. One may link itself in again, for the next reset. */
static void run_watchers(scal_resource *resource, struct ring *watchers, bool closing) {
    struct ring waiting;
    ring_init(&waiting);
    if (!ring_is_empty(watchers)) {
        ring_splice(&waiting, watchers);
    }
    while (!ring_is_empty(&waiting)) {
        struct watcher *watcher = CONTAINER_OF(waiting.previous, struct watcher, link);
        watcher->run(watcher, resource, closing);
    }
}

/* A reset or a close. It visits children, watchers and chunks, but never the elements. */
static void end_contents(scal_resource *resource, bool closing) {
    /* Whatever ends below may hold the last reference. */
    scal_resource_retain(resource);
    ASSERT(!resource->is_wiping && !resource->is_closed);
    resource->is_wiping = true;
    while (!ring_is_empty(&resource->children)) {
        end_contents(child_at(resource->children.previous), true);
    }
    run_watchers(resource, &resource->dependents, closing);
    run_watchers(resource, &resource->destructors, closing);

    resource->epoch++;
    memset(resource->locals, 0, sizeof resource->locals);
    resource->class->wipe(resource, closing);
    count_deallocation(resource, resource->used);
    resource->is_wiping = false;

    resource->is_closed = closing;
    if (closing && resource->upstream != NULL) {
        scal_resource *upstream = resource->upstream;
        ASSERT(resource->reserved == 0 || resource->is_read_only);
        resource_unlink(upstream, &resource->sibling);
        resource->upstream = NULL;
        scal_resource_release(upstream);
    }
    scal_resource_release(resource);
}

static scal_status end_on_request(scal_resource *resource, bool closing) {
    const char *verb = closing ? "closed" : "reset";
    char label[RESOURCE_LABEL_SIZE];
    if (resource->class->wipe == NULL) {
        return FAIL(SCAL_BAD_ARGUMENT, "the heap cannot be %s", verb);
    }
    const char *obstacle = obstacle_in(resource);
    if (obstacle != NULL) {
        return FAIL(SCAL_MODIFIED, "%s cannot be %s %s", resource_label(resource, label), verb,
                    obstacle);
    }
    if (resource->is_read_only && !closing) {
        return FAIL(SCAL_READ_ONLY, "an image cannot be reset");
    }
    end_contents(resource, closing);
    return SCAL_OK;
}

scal_status scal_resource_reset(scal_resource *resource) {
    TRY(scal_resource_check(resource));
    return end_on_request(resource, false);
}

scal_status scal_resource_close(scal_resource *resource) {
    return resource->is_closed ? SCAL_OK : end_on_request(resource, true);
}

scal_status scal_resource_trim(scal_resource *resource) {
    TRY(scal_resource_check(resource));
    if (resource->trim_caches != NULL) {
        resource->trim_caches(resource);
    }
    for (struct ring *link = resource->children.next; link != &resource->children;
         link = link->next) {
        /* Other threads may be at work below a shared resource. */
        if (child_at(link)->lock == NULL) {
            TRY(scal_resource_trim(child_at(link)));
        }
    }
    if (resource->class->trim != NULL) {
        resource->class->trim(resource);
    }
    return SCAL_OK;
}

scal_resource *scal_resource_upstream(const scal_resource *resource) { return resource->upstream; }

void scal_resource_set_owner(scal_resource *resource, const void *owner) {
    resource->owner = owner;
}

const void *scal_resource_owner(const scal_resource *resource) { return resource->owner; }

scal_resource *scal_resource_retain(scal_resource *resource) {
    atomic_fetch_add_explicit(&resource->references, 1, memory_order_relaxed);
    return resource;
}

static void free_struct(scal_resource *resource) {
    scal_resource *metadata_home = resource->metadata_home;
    for (scal_allocator *plain = resource->own.next_own; plain != NULL;) {
        scal_allocator *next = plain->next_own;
        metadata_free(resource->home, plain, sizeof(struct plain_allocator));
        plain = next;
    }
    ASSERT(ring_is_empty(&resource->children));
    refusal_forget(resource);
    size_t size = resource_struct_size(resource->class, resource->name);
    if (resource->class->dispose != NULL) {
        resource->class->dispose(resource);
    }
    if (metadata_home != NULL) {
        metadata_free(metadata_home, resource, size);
        scal_resource_release(metadata_home);
    }
}

void scal_resource_release(scal_resource *resource) {
    if (resource == NULL ||
        atomic_fetch_sub_explicit(&resource->references, 1, memory_order_acq_rel) != 1) {
        return;
    }
    if (resource->is_closed || resource->class->wipe == NULL) {
        free_struct(resource);
    } else {
        /* Takes a reference and drops it again, which comes back here with the resource closed. */
        end_contents(resource, true);
    }
}
