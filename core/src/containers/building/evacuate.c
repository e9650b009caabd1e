#include "containers/building/evacuate.h"

#include "containers/building/build.h"
#include "containers/engines/list.h"
#include "containers/nodes/annex.h"
#include "containers/nodes/follower.h"

static struct node *node_in(const struct slot *slot) {
    return slot != NULL && slot_tag(slot) == TAG_NODE ? slot_address(slot) : NULL;
}

static bool is_object(const struct slot *slot) {
    return slot != NULL && slot_tag(slot) == TAG_OBJECT;
}

static size_t first_with_slots(struct node *node) {
    return node_engine(node)->is_packed ? SCAL_NO_INDEX : node_seek(node, 0);
}

/* Whether all that points into `node` can be redirected. `known_holds` are the caller's. */
static bool can_move(scal_evacuator *evacuator, struct node *node, size_t known_holds) {
    const struct key_ops *key_ops = node_key_ops(node);
    if ((key_ops != NULL && is_object(&key_ops->state)) ||
        (node->holds != known_holds &&
         node->holds != known_holds + followers_count(evacuator, node))) {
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
                (node_in(slots[index]) != NULL && !can_move(evacuator, node_in(slots[index]), 0))) {
                return false;
            }
        }
    }
    return true;
}

static void redirect(scal_evacuator *evacuator, struct node *from, struct node *to);

/* A copy has its entries in the same order, though perhaps without their gaps. */
static void redirect_nested(scal_evacuator *evacuator, struct node *from, struct node *to) {
    if (from->height == 1) {
        return;
    }
    for (size_t here = first_with_slots(from), there = first_with_slots(to); here != SCAL_NO_INDEX;
         here = node_seek(from, here + 1), there = node_seek(to, there + 1)) {
        struct entry original;
        struct entry copy;
        node_engine(from)->at(from, here, &original);
        node_engine(to)->at(to, there, &copy);
        if (node_in(original.key) != NULL) {
            redirect(evacuator, node_in(original.key), node_in(copy.key));
        }
        if (node_in(original.value) != NULL) {
            redirect(evacuator, node_in(original.value), node_in(copy.value));
        }
    }
}

static void redirect(scal_evacuator *evacuator, struct node *from, struct node *to) {
    ASSERT(to != NULL && node_size(from) == node_size(to));
    to->is_lent = from->is_lent;
    if (from->holds != 0) {
        followers_redirect(evacuator, from, to);
    }
    redirect_nested(evacuator, from, to);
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
        if (node != NULL && node->holds > 1 && can_move(evacuator, node, 1)) {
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

void evacuee_hand_over(struct node *source, struct node *copy) {
    scal_evacuator *evacuator = locals_of(node_resource(source))->evacuator;
    if (evacuator != NULL && node_size(copy) == node_size(source) &&
        can_move(evacuator, source, source->holds)) {
        redirect_nested(evacuator, source, copy);
    }
}
