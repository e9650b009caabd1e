#include "containers/nodes/follower.h"

#include "containers/nodes/annex.h"
#include "resources/pool.h"

_Static_assert(sizeof(((scal_follower *)NULL)->private_links) == sizeof(struct ring), "no space");

static struct ring *link_of(scal_follower *follower) {
    return (struct ring *)follower->private_links;
}

static scal_follower *follower_at(struct ring *link) {
    return CONTAINER_OF(link, scal_follower, private_links);
}

scal_status scal_evacuator_create(scal_resource *home, scal_evacuator **created) {
    scal_evacuator *evacuator = metadata_allocate(home->home, sizeof *evacuator);
    if (evacuator == NULL) {
        return SCAL_NO_MEMORY;
    }
    *evacuator = (scal_evacuator){
        .home = scal_resource_retain(home->home),
        .buckets = &evacuator->first_bucket,
        .bucket_count = 1,
        .dropped = evacuator->first_dropped,
        .dropped_capacity = COUNT_OF(evacuator->first_dropped),
    };
    ring_init(&evacuator->unfiled);
    ring_init(&evacuator->first_bucket);
    *created = evacuator;
    return SCAL_OK;
}

void scal_evacuator_destroy(scal_evacuator *evacuator) {
    if (evacuator == NULL) {
        return;
    }
    ASSERT(evacuator->follower_count == 0 && evacuator->bucket_count == 1);
    for (scal_container held; evacuator_take_dropped(evacuator, &held);) {
        scal_release(&held);
    }
    scal_resource *home = evacuator->home;
    metadata_free(home, evacuator, sizeof *evacuator);
    scal_resource_release(home);
}

/* Unfiles every follower, and starts again with these buckets. */
static NOINLINE void replace_buckets(scal_evacuator *evacuator, struct ring *buckets,
                                     size_t count) {
    for (size_t index = 0; index < evacuator->bucket_count; index++) {
        if (!ring_is_empty(&evacuator->buckets[index])) {
            ring_splice(&evacuator->unfiled, &evacuator->buckets[index]);
        }
    }
    if (evacuator->buckets != &evacuator->first_bucket) {
        metadata_free(evacuator->home, evacuator->buckets,
                      evacuator->bucket_count * sizeof *buckets);
    }
    for (size_t index = 0; index < count; index++) {
        ring_init(&buckets[index]);
    }
    evacuator->buckets = buckets;
    evacuator->bucket_count = count;
}

void scal_follow(scal_evacuator *evacuator, scal_follower *follower) {
    scal_resource *resource = follower->container.private_resource;
    if (follower->private_evacuator != NULL || !handle_is_current(&follower->container) ||
        (resource->class != &pool_class && annex_of(resource) == NULL)) {
        return;
    }
    struct locals *locals = locals_of(resource);
    if (locals->followers == 0 || locals->evacuator == evacuator) {
        locals->evacuator = follower->private_evacuator = evacuator;
        locals->followers++;
        evacuator->follower_count++;
        ring_insert(&evacuator->unfiled, link_of(follower));
    }
}

void scal_unfollow(scal_follower *follower) {
    scal_evacuator *evacuator = follower->private_evacuator;
    if (evacuator == NULL) {
        return;
    }
    follower->private_evacuator = NULL;
    ring_remove(link_of(follower));
    /* A reset has forgotten the followers of its time. */
    if (handle_is_current(&follower->container)) {
        struct locals *locals = locals_of(follower->container.private_resource);
        ASSERT(locals->evacuator == evacuator && locals->followers != 0);
        locals->evacuator = --locals->followers != 0 ? evacuator : NULL;
    }
    /* At least 16 buckets, if there is more than one; so they go with the last follower at latest.
     */
    if (--evacuator->follower_count < evacuator->bucket_count / 16) {
        replace_buckets(evacuator, &evacuator->first_bucket, 1);
    }
}

static struct ring *bucket_of(const scal_evacuator *evacuator, const void *node) {
    uint64_t hash = (uintptr_t)node * UINT64_C(0x9E3779B97F4A7C15);
    return &evacuator->buckets[(size_t)(hash >> 32) & (evacuator->bucket_count - 1)];
}

static void file_followers(scal_evacuator *evacuator) {
    if (evacuator->follower_count > 2 * evacuator->bucket_count + 8) {
        size_t count = 16;
        while (count < evacuator->follower_count) {
            count *= 4;
        }
        struct ring *buckets = metadata_allocate(evacuator->home, count * sizeof *buckets);
        if (buckets != NULL) {
            replace_buckets(evacuator, buckets, count);
        }
    }
    while (!ring_is_empty(&evacuator->unfiled)) {
        struct ring *link = evacuator->unfiled.next;
        ring_remove(link);
        ring_insert(bucket_of(evacuator, follower_at(link)->container.private_node), link);
    }
}

/* The next follower of `node` after `link` in its bucket, or NULL. One from before a reset may have
 * the same address. */
static scal_follower *next_follower(const struct ring *bucket, const struct ring *link,
                                    const struct node *node) {
    for (struct ring *next = link->next; next != bucket; next = next->next) {
        const scal_container *handle = &follower_at(next)->container;
        if (handle->private_node == node && handle_is_current(handle)) {
            return follower_at(next);
        }
    }
    return NULL;
}

size_t followers_count(scal_evacuator *evacuator, struct node *node, bool with_walks) {
    file_followers(evacuator);
    const struct ring *bucket = bucket_of(evacuator, node);
    size_t count = 0;
    for (scal_follower *follower = next_follower(bucket, bucket, node); follower != NULL;
         follower = next_follower(bucket, link_of(follower), node)) {
        count += with_walks || follower->walks == 0;
    }
    return count;
}

void followers_redirect(scal_evacuator *evacuator, struct node *from, struct node *to) {
    struct ring moving;
    ring_init(&moving);
    file_followers(evacuator);
    const struct ring *bucket = bucket_of(evacuator, from);
    for (scal_follower *next = next_follower(bucket, bucket, from); next != NULL;) {
        struct ring *link = link_of(next);
        next = next_follower(bucket, link, from);
        ring_remove(link);
        ring_insert(&moving, link);
    }
    scal_container target = handle_of(to);
    while (!ring_is_empty(&moving)) {
        scal_follower *follower = follower_at(moving.next);
        scal_unfollow(follower);
        follower->drift += node_revision(to) - node_revision(from);
        scal_container old = follower->container;
        /* `to` is new, so it can have as many holds as `from` had. */
        (void)scal_hold(&target, &follower->container);
        scal_release(&old);
        scal_follow(evacuator, follower);
    }
}

static void set_dropped_space(scal_evacuator *evacuator, scal_container *dropped, size_t capacity) {
    if (evacuator->dropped != evacuator->first_dropped) {
        metadata_free(evacuator->home, evacuator->dropped,
                      evacuator->dropped_capacity * sizeof *dropped);
    }
    evacuator->dropped = dropped;
    evacuator->dropped_capacity = capacity;
}

void evacuator_note_drop(scal_evacuator *evacuator, struct node *node) {
    if (evacuator->dropped_count == evacuator->dropped_capacity) {
        size_t capacity = 4 * evacuator->dropped_capacity;
        scal_container *dropped =
            metadata_allocate(evacuator->home, size_product(capacity, sizeof *dropped));
        if (dropped == NULL) {
            return;
        }
        memcpy(dropped, evacuator->dropped, evacuator->dropped_count * sizeof *dropped);
        set_dropped_space(evacuator, dropped, capacity);
    }
    scal_container handle = handle_of(node);
    if (scal_hold(&handle, &evacuator->dropped[evacuator->dropped_count]) == SCAL_OK) {
        evacuator->dropped_count++;
    }
}

bool evacuator_take_dropped(scal_evacuator *evacuator, scal_container *held) {
    if (evacuator->dropped_count == 0) {
        return false;
    }
    *held = evacuator->dropped[--evacuator->dropped_count];
    if (evacuator->dropped_count == 0) {
        set_dropped_space(evacuator, evacuator->first_dropped, COUNT_OF(evacuator->first_dropped));
    }
    return true;
}
