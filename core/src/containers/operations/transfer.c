/* Copy, move, assign and swap, for every kind. The policy picks the allocator, the builder makes
 * the new contents aside, and only then is anything replaced. */
#include "containers/operations/transfer.h"
#include "allocators/policy.h"
#include "containers/building/evacuate.h"
#include "containers/building/populate.h"
#include "containers/building/steal.h"
#include "containers/nodes/annex.h"
#include "containers/nodes/key_ops.h"

scal_status transfer_allocator(const struct view *source, unsigned occasion, scal_allocator *target,
                               scal_allocator **chosen) {
    scal_allocator *own =
        source->node != NULL ? node_public_allocator(source->node) : &view_home(source)->own;
    *chosen = policy_for_new(own, occasion, target);
    return allocator_check(*chosen);
}

static scal_status construct(const scal_container *container, scal_transfer transfer,
                             scal_allocator *target, scal_container *created) {
    struct view view;
    TRY(view_open(container, &view));
    unsigned occasion = transfer == SCAL_GIVE ? SCAL_ON_MOVE_CONSTRUCT : SCAL_ON_COPY_CONSTRUCT;
    TRY(transfer_allocator(&view, occasion, target, &target));
    scal_value source = scal_nested(container);
    source.transfer = transfer;
    return scal_from(target, source, created);
}

scal_status scal_copy(const scal_container *container, scal_allocator *target,
                      scal_container *created) {
    return construct(container, SCAL_COPY, target, created);
}

scal_status scal_move(const scal_container *container, scal_allocator *target,
                      scal_container *created) {
    return construct(container, SCAL_GIVE, target, created);
}

/* An element of a scoped container keeps its allocator for life. */
static bool can_change_allocator(const struct node *node) {
    return node->is_registered && !node->is_fixed;
}

/* Replaces everything in `node` by what the temporary `contents` has, and uses that up. */
static void replace(struct node *node, struct node *contents) {
    /* What is dropped here may hold the last reference to the new allocator. */
    scal_allocator *allocator = scal_allocator_retain(node_allocator(contents));
    node_discard_contents(node);
    if (node->allocator != allocator) {
        node_reregister(node, allocator);
    }
    node_steal(node, contents);
    node_discard_contents(contents);
    scal_allocator_release(allocator);
}

/* An empty table has yet to choose between being a vector and being an unordered_map. */
static bool kinds_agree(enum form left, enum form right) {
    bool has_vector = forms[left].kind == SCAL_VECTOR || forms[right].kind == SCAL_VECTOR;
    return forms[left].kind == forms[right].kind ||
           (has_vector && (left == FORM_UNDECIDED || right == FORM_UNDECIDED));
}

/* The form that `node` has once it is filled from `source` element by element. */
static scal_status form_after_fill(const struct node *node, const scal_value *source,
                                   enum form *form) {
    *form = form_when_empty((enum form)node->form);
    if (*form == FORM_UNDECIDED) {
        struct input input;
        TRY(input_open(&input, source));
        *form = input.walk.is_list ? FORM_VECTOR : FORM_UNDECIDED;
        return input_close(&input, SCAL_OK);
    }
    return SCAL_OK;
}

/* A source whose storage will pass through the temporary must also suit the node behind that. */
static scal_status prepare_given(const struct node *node, const scal_value *source,
                                 const scal_allocator *allocator) {
    struct node *given = NULL;
    if (source->transfer != SCAL_GIVE) {
        return SCAL_OK;
    }
    TRY(handle_writable(&source->as.container, &given));
    return policy_shares_storage(allocator, node_allocator(given)) ? node_prepare_steal(node, given)
                                                                   : SCAL_OK;
}

static scal_status assign_built(struct node *node, const scal_value *source,
                                scal_allocator *allocator, bool is_alike) {
    enum form form = FORM_VECTOR;
    TRY(form_after_fill(node, source, &form));
    TRY(is_alike ? prepare_given(node, source, allocator) : SCAL_OK);
    struct stand_in stand_in;
    struct node *contents = stand_in_for(&stand_in, node, allocator, form);
    struct builder builder;
    builder_begin_in(&builder, node);
    contents->began_empty = node->began_empty;
    /* A container brings its own key_ops, or lack of them; the old ones lie in the old allocator.
     */
    contents->key_ops =
        source->type == SCAL_VALUE_CONTAINER ? NULL : key_ops_retain(node_key_ops(node));
    /* The source may be all that keeps the allocator, and is about to be emptied. */
    scal_allocator_retain(allocator);
    scal_status status = is_alike ? build_like(&builder, contents, source)
                                  : populate(&builder, contents, source, true);
    if (status == SCAL_OK && node->is_busy) {
        /* A callback may have moved the container deeper. */
        status = node_check_fits(contents, node_room_below(node) + 1);
    }
    if (status == SCAL_OK) {
        status = node_prepare_steal(node, contents);
    }
    if (builder_end(&builder, status) == SCAL_OK) {
        replace(node, contents);
    } else {
        node_discard_contents(contents);
    }
    scal_allocator_release(allocator);
    return status;
}

scal_status scal_assign(const scal_container *container, scal_value source) {
    struct node *node = NULL;
    TRY(handle_writable(container, &node));
    if (source.type != SCAL_VALUE_CONTAINER) {
        struct guard guard;
        TRY(guard_key_ops(&guard, node, NULL, NULL));
        return guard_end(&guard, assign_built(node, &source, node_allocator(node), false));
    }
    struct view view;
    TRY(view_open(&source.as.container, &view));
    if (view.node == node) {
        return SCAL_OK;
    }
    if (!kinds_agree((enum form)node->form, view.form)) {
        return FAIL(SCAL_BAD_ARGUMENT, "cannot assign %s to %s", scal_kind_phrase(view_kind(&view)),
                    scal_kind_phrase(node_kind(node)));
    }
    scal_allocator *allocator = node_allocator(node);
    unsigned occasion = source.transfer == SCAL_GIVE ? SCAL_ON_MOVE_ASSIGN : SCAL_ON_COPY_ASSIGN;
    if (view.node != NULL && can_change_allocator(node) &&
        policy_propagates(allocator, node_public_allocator(view.node), occasion)) {
        allocator = node_public_allocator(view.node);
    }
    bool converts =
        view.form == FORM_UNDECIDED || (node_kind(node) == SCAL_VECTOR && node->form != view.form);
    return assign_built(node, &source, allocator, !converts);
}

static scal_status swap_storage(struct node *left, struct node *right, bool propagates) {
    TRY(node_check_fits(left, node_room_below(right) + 1));
    TRY(node_check_fits(right, node_room_below(left) + 1));
    TRY(node_prepare_steal(right, left));
    TRY(node_prepare_steal(left, right));
    /* In an arena that may have cost `right` its inline slots, which `left` was counting on. */
    TRY(node_prepare_steal(right, left));
    node_swap_contents(left, right);
    if (propagates) {
        scal_allocator *left_allocator = scal_allocator_retain(left->allocator);
        node_reregister(left, right->allocator);
        node_reregister(right, left_allocator);
        scal_allocator_release(left_allocator);
    }
    return SCAL_OK;
}

static scal_status swap_by_copy(struct node *nodes[2]) {
    struct stand_in stand_ins[2];
    struct node *contents[2];
    struct builder builders[2];
    scal_status status = SCAL_OK;
    for (size_t side = 0; side < 2; side++) {
        scal_container other = handle_of(nodes[1 - side]);
        scal_value source = scal_nested(&other);
        contents[side] =
            stand_in_for(&stand_ins[side], nodes[side], node_allocator(nodes[side]), FORM_VECTOR);
        builder_begin_in(&builders[side], nodes[side]);
        builders[side].is_moving = true;
        if (status == SCAL_OK) {
            status = build_like(&builders[side], contents[side], &source);
        }
        if (status == SCAL_OK) {
            status = node_prepare_steal(nodes[side], contents[side]);
        }
    }
    (void)builder_end(&builders[0], builder_end(&builders[1], status));
    if (status == SCAL_OK && annex_forces_copy(nodes[0], nodes[1])) {
        hand_over_elements(nodes[0], contents[1]);
        hand_over_elements(nodes[1], contents[0]);
    }
    for (size_t side = 0; side < 2; side++) {
        if (status == SCAL_OK) {
            replace(nodes[side], contents[side]);
        } else {
            node_discard_contents(contents[side]);
        }
    }
    return status;
}

scal_status scal_swap(const scal_container *left, const scal_container *right) {
    struct node *nodes[2];
    TRY(handle_writable(left, &nodes[0]));
    TRY(handle_writable(right, &nodes[1]));
    if (nodes[0] == nodes[1]) {
        return SCAL_OK;
    }
    if (node_contains(nodes[0], nodes[1]) || node_contains(nodes[1], nodes[0])) {
        return FAIL(SCAL_BAD_ARGUMENT, "a container cannot be swapped with one of its elements");
    }
    if (!kinds_agree((enum form)nodes[0]->form, (enum form)nodes[1]->form)) {
        return FAIL(SCAL_BAD_ARGUMENT, "cannot swap %s with %s",
                    scal_kind_phrase(node_kind(nodes[0])), scal_kind_phrase(node_kind(nodes[1])));
    }
    scal_allocator *first = node_allocator(nodes[0]);
    scal_allocator *second = node_allocator(nodes[1]);
    bool propagates = can_change_allocator(nodes[0]) && can_change_allocator(nodes[1]) &&
                      policy_propagates(first, second, SCAL_ON_SWAP);
    if (propagates ||
        (policy_shares_storage(first, second) && policy_shares_storage(second, first))) {
        return swap_storage(nodes[0], nodes[1], propagates);
    }
    return swap_by_copy(nodes);
}
