#include "allocators/allocator.h"

enum { ALL_OCCASIONS = SCAL_PROPAGATE_ON_COPY_ASSIGNMENT };

struct level {
    scal_allocator allocator;
    struct watcher on_reset; /* among the dependents of this level's resource */
    struct ring users;       /* watchers: the containers that use this level */
};

struct chain {
    atomic_size_t references;
    scal_resource *metadata_home;
    scal_policy policy;
    unsigned depth; /* how deep policies nest: its policy's targets may have targets of their own */
    size_t length;
    struct level levels[];
};

static size_t chain_size(size_t length) {
    return sizeof(struct chain) + length * sizeof(struct level);
}

/* The containers of this level end, and those of every level above, whose chains include it. */
static void end_users(struct watcher *watcher, scal_resource *resource, bool closing) {
    struct level *last = CONTAINER_OF(watcher, struct level, on_reset);
    struct level *first = last->allocator.chain->levels;
    ASSERT(last->allocator.outer == resource);
    scal_allocator *keep_alive = scal_allocator_retain(&last->allocator);
    ring_remove(&watcher->link);
    ring_insert(&resource->dependents, &watcher->link);
    for (struct level *level = first; level <= last; level++) {
        while (!ring_is_empty(&level->users)) {
            struct watcher *user = CONTAINER_OF(level->users.next, struct watcher, link);
            user->run(user, resource, closing);
        }
    }
    scal_allocator_release(keep_alive);
}

void allocator_watch(scal_allocator *allocator, struct watcher *watcher) {
    struct ring *list = allocator_is_plain(allocator)
                            ? &allocator->outer->dependents
                            : &CONTAINER_OF(allocator, struct level, allocator)->users;
    resource_link(allocator->outer, list, &watcher->link);
}

/* Finds or makes the plain allocator of `resource` with these flags. */
static scal_allocator *plain_allocator(scal_resource *resource, unsigned propagate) {
    resource_lock(resource);
    scal_allocator *found = &resource->own;
    while (found != NULL && found->policy->propagate != propagate) {
        found = found->next_own;
    }
    resource_unlock(resource);
    struct plain_allocator *made =
        found != NULL ? NULL : metadata_allocate(resource->home, sizeof *made);
    if (made == NULL) {
        return found;
    }
    made->policy = (scal_policy){.propagate = propagate};
    resource_lock(resource);
    made->allocator = (scal_allocator){.outer = resource,
                                       .inner = &made->allocator,
                                       .policy = &made->policy,
                                       .next_own = resource->own.next_own};
    resource->own.next_own = &made->allocator;
    resource_unlock(resource);
    return &made->allocator;
}

static bool is_flags_only(const scal_policy *policy) {
    return !policy->moves_with_value && policy->copy_target == NULL &&
           policy->move_target == NULL && policy->copy_construct == NULL &&
           policy->move_construct == NULL && policy->copy_assign == NULL &&
           policy->move_assign == NULL && policy->swap == NULL;
}

static unsigned target_depth(const scal_allocator *target) {
    return target == NULL || allocator_is_plain(target) ? 0 : target->chain->depth;
}

static scal_status create_chain(scal_resource *const *resources, size_t length,
                                const scal_policy *policy, scal_allocator *plain_last,
                                scal_allocator **created) {
    ASSERT(length == 1 ||
           (!policy->moves_with_value && resources[length - 1] != resources[length - 2]));
    ASSERT(plain_last == NULL || (length > 1 && plain_last->outer == resources[length - 1]));
    size_t depth =
        1 + size_max(target_depth(policy->copy_target), target_depth(policy->move_target));
    if (depth > SCAL_MAX_DEPTH) {
        return FAIL(SCAL_TOO_DEEP, "policies name one another more than %d deep", SCAL_MAX_DEPTH);
    }
    struct chain *chain = metadata_allocate(resources[0]->home, chain_size(length));
    if (chain == NULL) {
        return SCAL_NO_MEMORY;
    }
    atomic_init(&chain->references, 1);
    chain->metadata_home = scal_resource_retain(resources[0]->home);
    chain->policy = *policy;
    chain->depth = (unsigned)depth;
    chain->length = length;
    scal_allocator *targets[] = {policy->copy_target, policy->move_target};
    for (size_t index = 0; index < COUNT_OF(targets); index++) {
        if (targets[index] != NULL) {
            scal_allocator_retain(targets[index]);
        }
    }
    scal_allocator *last = plain_last != NULL ? plain_last : &chain->levels[length - 1].allocator;
    for (size_t index = 0; index < length; index++) {
        struct level *level = &chain->levels[index];
        scal_resource *resource = scal_resource_retain(resources[index]);
        level->allocator = (scal_allocator){
            .outer = resource,
            .inner = index + 2 < length ? &level[1].allocator : last,
            .policy = &chain->policy,
            .chain = chain,
        };
        ring_init(&level->users);
        level->on_reset.run = end_users;
        resource_link(resource, &resource->dependents, &level->on_reset.link);
    }
    *created = &chain->levels[0].allocator;
    return SCAL_OK;
}

static scal_status check_serves(const scal_resource *resource) {
    if (resource == NULL) {
        return FAIL(SCAL_BAD_ARGUMENT, "the chain names a null resource");
    }
    if (resource->is_read_only) {
        return FAIL(SCAL_READ_ONLY, "an image has no memory to give");
    }
    return scal_resource_check(resource);
}

scal_status allocator_check(const scal_allocator *allocator) {
    if (allocator == NULL) {
        return FAIL(SCAL_BAD_ARGUMENT, "the allocator is null");
    }
    for (;; allocator = allocator->inner) {
        TRY(check_serves(allocator->outer));
        if (allocator->inner == allocator) {
            return SCAL_OK;
        }
    }
}

scal_status scal_allocator_create(scal_resource *const *chain, size_t length,
                                  const scal_policy *policy, scal_allocator **created) {
    if (length == 0) {
        return FAIL(SCAL_BAD_ARGUMENT, "an allocator needs at least one resource");
    }
    for (size_t index = 0; index < length; index++) {
        TRY(check_serves(chain[index]));
    }
    if (policy == NULL) {
        policy = chain[0]->own.policy;
    }
    if ((policy->propagate & ~(unsigned)ALL_OCCASIONS) != 0) {
        return FAIL(SCAL_BAD_ARGUMENT, "unknown propagation flags in %#x", policy->propagate);
    }
    if (policy->moves_with_value && length > 1) {
        return FAIL(SCAL_BAD_ARGUMENT, "an allocator that is not scoped has one resource, not %zu",
                    length);
    }
    /* The last resource serves every deeper level anyway. */
    while (length > 1 && chain[length - 1] == chain[length - 2]) {
        length--;
    }
    scal_allocator *plain = NULL;
    if (is_flags_only(policy)) {
        plain = plain_allocator(chain[length - 1], policy->propagate);
        if (plain == NULL) {
            return SCAL_NO_MEMORY;
        }
    }
    if (plain != NULL && length == 1) {
        *created = scal_allocator_retain(plain);
        return SCAL_OK;
    }
    return create_chain(chain, length, policy, plain, created);
}

scal_allocator *scal_allocator_retain(scal_allocator *allocator) {
    if (allocator_is_plain(allocator)) {
        scal_resource_retain(allocator->outer);
    } else {
        atomic_fetch_add_explicit(&allocator->chain->references, 1, memory_order_relaxed);
    }
    return allocator;
}

static void free_chain(struct chain *chain) {
    /* Every level stops watching before any is released: a release can close a resource, which
     * must not find a watcher of a chain that is half freed. */
    for (size_t index = 0; index < chain->length; index++) {
        struct level *level = &chain->levels[index];
        ASSERT(ring_is_empty(&level->users)); /* each user holds a reference */
        resource_unlink(level->allocator.outer, &level->on_reset.link);
    }
    for (size_t index = 0; index < chain->length; index++) {
        scal_resource_release(chain->levels[index].allocator.outer);
    }
    scal_allocator_release(chain->policy.copy_target);
    scal_allocator_release(chain->policy.move_target);
    scal_resource *metadata_home = chain->metadata_home;
    metadata_free(metadata_home, chain, chain_size(chain->length));
    scal_resource_release(metadata_home);
}

void scal_allocator_release(scal_allocator *allocator) {
    if (allocator == NULL) {
        return;
    }
    if (allocator_is_plain(allocator)) {
        scal_resource_release(allocator->outer);
    } else if (atomic_fetch_sub_explicit(&allocator->chain->references, 1, memory_order_acq_rel) ==
               1) {
        free_chain(allocator->chain);
    }
}

void allocator_set_busy(const scal_allocator *allocator, bool is_busy) {
    for (;; allocator = allocator->inner) {
        atomic_fetch_add_explicit(&allocator->outer->busy, is_busy ? 1U : ~0U,
                                  memory_order_relaxed);
        if (allocator->inner == allocator) {
            return;
        }
    }
}

scal_allocator *scal_resource_allocator(scal_resource *resource) { return &resource->own; }

scal_resource *scal_allocator_outer(const scal_allocator *allocator) { return allocator->outer; }

scal_allocator *scal_allocator_inner(const scal_allocator *allocator) { return allocator->inner; }

const scal_policy *scal_allocator_policy(const scal_allocator *allocator) {
    return allocator->policy;
}

bool scal_allocator_equal(const scal_allocator *left, const scal_allocator *right) {
    for (; left->outer == right->outer; left = left->inner, right = right->inner) {
        if (left->inner == left && right->inner == right) {
            return true;
        }
    }
    return false;
}
