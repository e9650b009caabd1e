#include "containers/nodes/guard.h"

static void release_all(struct guard *guard) {
    for (size_t index = COUNT_OF(guard->held); index-- > 0;) {
        scal_release(&guard->held[index]);
    }
}

scal_status guard_enter(struct guard *guard, struct node *node, const scal_value *first,
                        const scal_value *second) {
    *guard = (struct guard){.was_busy = node->is_busy};
    scal_container subject = handle_of(node);
    scal_status status = scal_hold(&subject, &guard->held[0]);
    const scal_value *operands[] = {first, second};
    for (size_t index = 0; status == SCAL_OK && index < COUNT_OF(operands); index++) {
        if (operands[index] != NULL && operands[index]->type == SCAL_VALUE_CONTAINER) {
            status = scal_hold(&operands[index]->as.container, &guard->held[index + 1]);
        }
    }
    if (status != SCAL_OK) {
        release_all(guard);
        return status;
    }
    guard->node = node;
    node->is_busy = true;
    allocator_set_busy(node_allocator(node), true);
    return SCAL_OK;
}

scal_status guard_leave(struct guard *guard, scal_status status) {
    struct node *node = guard->node;
    ASSERT(node->is_busy && node->holds != 0);
    node->is_busy = guard->was_busy;
    allocator_set_busy(node_allocator(node), false);
    /* The operands first: one of them may be all that keeps the container's parent. */
    scal_release(&guard->held[2]);
    scal_release(&guard->held[1]);
    bool is_leased = node->is_leased && lasting_locals_of(node_resource(node))->leases != 0;
    if (status == SCAL_OK && node->holds == 1 && node->parent == 0 && !is_leased) {
        status = FAIL(SCAL_RELEASED, "this %s was dropped while its callback ran",
                      scal_kind_name(node_kind(node)));
    }
    scal_release(&guard->held[0]);
    return status;
}
