/* The propagation rules. Every decision about which allocator a container gets is made here. */
#ifndef SCAL_POLICY_H
#define SCAL_POLICY_H

#include "allocators/allocator.h"

/* The allocator of a new container made from one in `source`: `target` if the caller names one,
 * else what the policy selects, else the default. */
scal_allocator *policy_for_new(scal_allocator *source, unsigned occasion, scal_allocator *target);

/* The allocator of a container stored in `parent`. `source` is NULL when it is built from a table.
 */
scal_allocator *policy_for_element(scal_allocator *parent, scal_allocator *source, bool is_moved);

/* Whether `from` replaces `to` in an assignment or a swap. */
bool policy_propagates(scal_allocator *to, scal_allocator *from, unsigned occasion);

/* Whether policy_propagates() can ever be true of this allocator. */
bool policy_can_propagate(const scal_allocator *allocator);

/* Whether storage made by `from` can pass to `to` as it is. */
bool policy_shares_storage(const scal_allocator *to, const scal_allocator *from);

#endif
