#include "containers/building/evacuate.h"

#include "allocators/policy.h"
#include "containers/building/build.h"
#include "containers/engines/list.h"
#include "containers/engines/tree.h"
#include "containers/nodes/annex.h"
#include "containers/nodes/follower.h"
#include "resources/pool.h"

/* A container of this many entries is moved out of its pool only once. A script that takes it out
 * and gives it back, over and over, would otherwise pay for two copies each time. */
enum { TOO_LARGE_TO_MOVE_AGAIN = 256 };

static struct node *node_in(const struct slot *slot) {
    return slot != NULL && slot_tag(slot) == TAG_NODE ? slot_address(slot) : NULL;
}

static bool is_object(const struct slot *slot) {
    return slot != NULL && slot_tag(slot) == TAG_OBJECT;
}

static size_t first_with_slots(struct node *node) {
    return node_engine(node)->is_packed ? SCAL_NO_INDEX : node_seek(node, 0);
}

/* An iterator counts positions, and a copy closes gaps. Nor does a copy of a sorted kind know the
 * last erase, which an iterator may have yet to catch up with. */
static bool a_walk_can_go_on_in_a_copy(struct node *node) {
    if (node_is(node, IS_SORTED)) {
        return node_size(node) == 0 || tree_of(node)->erasure.count == 0;
    }
    return node_seek(node, node_size(node)) == SCAL_NO_INDEX;
}

static bool has_returned(const struct node *node) {
    return !node->is_inline && node->body != NULL && node->body->has_returned;
}

/* Whether all that points into `node` can be redirected. `known_holds` are the caller's. */
static bool can_move(scal_evacuator *evacuator, struct node *node, size_t known_holds,
                     bool is_leaving_pool) {
    const struct key_ops *key_ops = node_key_ops(node);
    if ((key_ops != NULL && is_object(&key_ops->state)) ||
        (is_leaving_pool && has_returned(node)) ||
        (node->holds != known_holds &&
         node->holds !=
             known_holds + followers_count(evacuator, node, a_walk_can_go_on_in_a_copy(node)))) {
        return false;
    }
    for (size_t position = first_with_slots(node); position != SCAL_NO_INDEX;
         position = node_seek(node, position + 1)) {
        struct entry entry;
        node_engine(node)->at(node, position, &entry);
        /* A cursor holds the list that it was made for, but a splice may have brought it here. */
        if (node_engine(node) == &list_engine && list_link_at(node, position)->cursors != 0) {
            return false;
        }
        const struct slot *slots[] = {entry.key, entry.value};
        for (size_t index = 0; index < COUNT_OF(slots); index++) {
            if (is_object(slots[index]) ||
                (node_in(slots[index]) != NULL &&
                 !can_move(evacuator, node_in(slots[index]), 0, is_leaving_pool))) {
                return false;
            }
        }
    }
    return true;
}

typedef void visit_pair(scal_evacuator *evacuator, struct node *from, struct node *to);

/* Visits each container in `from` with its copy in `to`. A copy has its entries in the same order,
 * though perhaps without their gaps. */
static void visit_nested(scal_evacuator *evacuator, struct node *from, struct node *to,
                         visit_pair *visit) {
    if (node_size(to) >= TOO_LARGE_TO_MOVE_AGAIN && !to->is_inline &&
        annex_of(node_resource(to)) == NULL) {
        to->body->has_returned = true;
    }
    /* The sizes differ if the same call has given `from` away already. */
    if (from->height == 1 || node_size(from) != node_size(to)) {
        return;
    }
    for (size_t here = first_with_slots(from), there = first_with_slots(to);
         here != SCAL_NO_INDEX && there != SCAL_NO_INDEX;
         here = node_seek(from, here + 1), there = node_seek(to, there + 1)) {
        struct entry original;
        struct entry copy;
        node_engine(from)->at(from, here, &original);
        node_engine(to)->at(to, there, &copy);
        if (node_in(original.key) != NULL && node_in(copy.key) != NULL) {
            visit(evacuator, node_in(original.key), node_in(copy.key));
        }
        if (node_in(original.value) != NULL && node_in(copy.value) != NULL) {
            visit(evacuator, node_in(original.value), node_in(copy.value));
        }
    }
}

static void redirect(scal_evacuator *evacuator, struct node *from, struct node *to) {
    to->is_lent = from->is_lent;
    if (from->holds != 0) {
        followers_redirect(evacuator, from, to);
    }
    visit_nested(evacuator, from, to, redirect);
}

static void redirect_if_possible(scal_evacuator *evacuator, struct node *from, struct node *to) {
    if (can_move(evacuator, from, 0, false)) {
        redirect(evacuator, from, to);
    } else {
        visit_nested(evacuator, from, to, redirect_if_possible);
    }
}

static NOINLINE scal_status evacuate(scal_evacuator *evacuator, const scal_container *dropped) {
    struct node *node = handle_node(dropped);
    struct annex *annex = NULL;
    TRY(annex_obtain(node_allocator(node), evacuator->home, &annex));
    struct builder builder;
    struct node *copy = NULL;
    scal_container held;
    scal_value source = scal_nested(dropped);
    builder_begin(&builder, NULL, evacuator->home);
    builder.is_key = node->is_frozen;
    annex->is_moving_in = true;
    scal_status status =
        build_node(&builder, (struct site){&annex->base.own, AS_SCOPED_ELEMENT}, &source, &copy);
    annex->is_moving_in = false;
    if (builder_end_root(&builder, copy, status, &held) == SCAL_OK) {
        redirect(evacuator, node, copy);
        scal_release(&held);
    }
    scal_resource_release(&annex->base);
    return status;
}

static NOINLINE void evacuate_all(scal_evacuator *evacuator) {
    for (scal_container held; evacuator_take_dropped(evacuator, &held); scal_release(&held)) {
        struct node *node = handle_node(&held);
        if (node != NULL && node->holds > 1 && can_move(evacuator, node, 1, true)) {
            /* Without memory the element stays where it is, which is no error. */
            (void)evacuate(evacuator, &held);
        }
    }
}

void scal_evacuate(scal_evacuator *evacuator) {
    if (UNLIKELY(evacuator->dropped_count != 0)) {
        evacuate_all(evacuator);
    }
}

bool annex_forces_copy(const struct node *target, const struct node *source) {
    return !policy_shares_storage(node_allocator(target), node_allocator(source)) &&
           policy_shares_storage(node_public_allocator(target), node_public_allocator(source));
}

static scal_evacuator *evacuator_of(const struct node *node) {
    const scal_resource *resource = node_resource(node);
    bool has_followers = resource->class == &pool_class || annex_of(resource) != NULL;
    return has_followers ? locals_of(resource)->evacuator : NULL;
}

void hand_over_elements(struct node *source, struct node *copy) {
    if (evacuator_of(source) != NULL) {
        visit_nested(evacuator_of(source), source, copy, redirect_if_possible);
    }
}

void hand_over_element(const struct slot *source, const struct slot *copy) {
    struct node *node = node_in(source);
    if (node != NULL && node_in(copy) != NULL && evacuator_of(node) != NULL) {
        redirect_if_possible(evacuator_of(node), node, node_in(copy));
    }
}
