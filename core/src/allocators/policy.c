#include "allocators/policy.h"

scal_allocator *scal_allocator_select(scal_allocator *allocator, unsigned occasion) {
    const scal_policy *policy = allocator->policy;
    bool is_move = occasion == SCAL_ON_MOVE_CONSTRUCT;
    scal_select_hook hook = is_move ? policy->move_construct : policy->copy_construct;
    scal_allocator *target = is_move ? policy->move_target : policy->copy_target;
    if (hook != NULL) {
        return hook(policy->context, allocator);
    }
    if (target != NULL) {
        return target;
    }
    return (policy->propagate & occasion) != 0 ? allocator : NULL;
}

scal_allocator *policy_for_new(scal_allocator *source, unsigned occasion, scal_allocator *target) {
    if (target == NULL) {
        target = scal_allocator_select(source, occasion);
    }
    return target != NULL ? target : allocator_default(source);
}

scal_allocator *policy_for_element(scal_allocator *parent, scal_allocator *source, bool is_moved) {
    if (allocator_is_scoped(parent)) {
        return parent->inner;
    }
    unsigned occasion = is_moved ? SCAL_ON_MOVE_CONSTRUCT : SCAL_ON_COPY_CONSTRUCT;
    scal_allocator *selected = source != NULL ? scal_allocator_select(source, occasion) : NULL;
    return selected != NULL ? selected : allocator_default(parent);
}

static bool consents(const scal_policy *policy, scal_allocator *to, scal_allocator *from,
                     unsigned occasion) {
    scal_propagate_hook hook = policy->swap;
    if (occasion != SCAL_ON_SWAP) {
        hook = occasion == SCAL_ON_COPY_ASSIGN ? policy->copy_assign : policy->move_assign;
    }
    return hook != NULL ? hook(policy->context, to, from) : (policy->propagate & occasion) != 0;
}

bool policy_propagates(scal_allocator *to, scal_allocator *from, unsigned occasion) {
    return consents(to->policy, to, from, occasion) && consents(from->policy, to, from, occasion);
}

bool policy_can_propagate(const scal_allocator *allocator) {
    const scal_policy *policy = allocator->policy;
    return (policy->propagate & (SCAL_ON_COPY_ASSIGN | SCAL_ON_MOVE_ASSIGN | SCAL_ON_SWAP)) != 0 ||
           policy->copy_assign != NULL || policy->move_assign != NULL || policy->swap != NULL;
}

static bool ends_plain(const scal_allocator *allocator) {
    while (allocator->inner != allocator) {
        allocator = allocator->inner;
    }
    return allocator_is_plain(allocator);
}

bool policy_shares_storage(const scal_allocator *to, const scal_allocator *from) {
    if (to == from) {
        return true;
    }
    /* A scoped container cannot take in elements that live elsewhere, and one whose elements go
     * unvisited with their resource cannot take in elements that need ending one by one. */
    return scal_allocator_equal(to, from) && allocator_is_scoped(to) == allocator_is_scoped(from) &&
           (!ends_plain(to) || ends_plain(from));
}
