#include "containers/building/steal.h"

#include "containers/engines/array.h"
#include "containers/engines/record.h"
#include "containers/engines/small_map.h"
#include "containers/nodes/key_ops.h"
#include "containers/nodes/nesting.h"

size_t node_inline_need(struct node *node) {
    if (!node->is_inline) {
        return 0;
    }
    if (node_is_extended(node)) {
        return 1U + node_extension(node)->inline_count;
    }
    if (node->form == FORM_SMALL_MAP) {
        return 2 * small_map_end(node);
    }
    return node_is(node, SHARES_KEYS) ? record_end(node) : node->count;
}

static bool needs_a_body(const struct node *to, const struct node *from) {
    return to->is_registered ||
           (node_is(from, SHARES_KEYS) && node_allocator(from) != node_allocator(to));
}

bool node_can_steal(const struct node *to, struct node *from) {
    return !from->is_inline || (!needs_a_body(to, from) && node_inline_need(from) <= to->capacity);
}

scal_status node_prepare_steal(const struct node *to, struct node *from) {
    if (node_can_steal(to, from)) {
        return SCAL_OK;
    }
    if (needs_a_body(to, from) || from->form == FORM_SMALL_MAP) {
        return node_spill(from, 0);
    }
    return node_is(from, SHARES_KEYS) ? record_extend(from) : array_extend(from, node_size(from));
}

static void steal_inline_slots(struct node *to, struct node *from) {
    size_t need = node_inline_need(from);
    for (size_t index = 0; index < to->capacity; index++) {
        node_inline_slots(to)[index] = index < need ? node_inline_slots(from)[index] : slot_nil();
    }
    to->is_inline = true;
    to->count = from->count;
    if (node_is(from, SHARES_KEYS)) {
        to->shape = from->shape;
        from->allocator = to->shape->allocator;
    }
    node_set_form(from, form_when_empty((enum form)from->form));
    from->is_inline = false;
    from->key_ops = NULL;
    for (size_t position = node_seek(to, 0); position != SCAL_NO_INDEX;
         position = node_seek(to, position + 1)) {
        struct entry entry;
        node_engine(to)->at(to, position, &entry);
        node_adopt(to, entry.value);
    }
}

void node_steal(struct node *to, struct node *from) {
    ASSERT(!to->is_inline && to->body == NULL && to->key_ops == NULL && node_can_steal(to, from));
    to->form = from->form;
    to->began_empty = from->began_empty;
    if (from->is_inline) {
        steal_inline_slots(to, from);
    } else {
        to->body = from->body;
        to->key_ops = key_ops_retain(from->key_ops);
        if (to->body != NULL) {
            to->body->anchor.parent = (uintptr_t)to;
        }
    }
    to->version++;
    node_raise(to, from->height);
    from->body = NULL;
    from->version++;
}

void node_swap_contents(struct node *left, struct node *right) {
    struct stand_in stand_in;
    struct node *kept = stand_in_for(&stand_in, left, node_allocator(left), FORM_VECTOR);
    struct node *order[] = {kept, left, right, kept};
    size_t heights[] = {left->height, right->height};
    for (size_t index = 0; index + 1 < COUNT_OF(order); index++) {
        struct node *from = order[index + 1];
        from->height = 1;
        node_steal(order[index], from);
        key_ops_release(from->key_ops);
        from->key_ops = NULL;
    }
    left->height = right->height = 1;
    node_raise(left, heights[1]);
    node_raise(right, heights[0]);
}
