/* Allocators inside the library.
 *
 * A plain allocator is one resource, scoped, with flags for a policy. Its containers need no
 * bookkeeping: they simply go with the resource. Every other allocator is a level of a chain, and
 * the containers that use one must watch it, so that the end of any of its resources ends them. */
#ifndef SCAL_INTERNAL_ALLOCATOR_H
#define SCAL_INTERNAL_ALLOCATOR_H

#include "resources/resource.h"

static inline bool allocator_is_plain(const scal_allocator *allocator) {
    return allocator->chain == NULL;
}

static inline bool allocator_is_scoped(const scal_allocator *allocator) {
    return !allocator->policy->moves_with_value;
}

static inline scal_allocator *allocator_default(const scal_allocator *allocator) {
    return &allocator->outer->home->own;
}

/* Fails unless every resource of the chain can serve. */
scal_status allocator_check(const scal_allocator *allocator);

/* Runs `watcher` when any resource of the chain is reset or closed. Unlink it under the lock of the
 * outer resource. */
void allocator_watch(scal_allocator *allocator, struct watcher *watcher);

/* Holds off, or allows again, the reset of every resource of the chain. */
void allocator_set_busy(const scal_allocator *allocator, bool is_busy);

#endif
