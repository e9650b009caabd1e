/* Allocators inside the library. There are two sorts.
 *
 * A plain allocator is one resource, scoped, with only flags for a policy. It is the usual sort.
 * Its containers need no bookkeeping: all that they own lies in that resource, and goes with it.
 *
 * Every other allocator is a level of a chain. The chain {pool, arena} has two levels: a container
 * uses the first, and its elements use the second, which is the `inner` of the first.
 *
 *     level 0: outer = pool,  inner --> level 1: outer = arena, inner = itself
 *
 * Such a container reaches into several resources, so it registers a watcher with its level. When
 * any resource of the chain is reset, the watchers end the containers that would be left broken. */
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
