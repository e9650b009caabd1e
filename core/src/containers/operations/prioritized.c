/* Adding to a priority queue, and reading its (priority, value) pairs. */
#include "containers/operations/prioritized.h"

#include "containers/building/build.h"
#include "containers/engines/priority.h"
#include "containers/operations/sequence.h"
#include "scal/sequence.h"

/* Turns the vector of two members in `slot` into a pair, which is stored in the same way. */
static scal_status make_pair(const struct node *queue, const struct slot *slot) {
    scal_value pair;
    node_set_form(slot_address(slot), FORM_PAIR);
    slot_read(slot, &pair);
    return priority_check(queue, &pair);
}

static NOINLINE scal_status build_and_add(struct node *node, const scal_value *value,
                                          bool as_pair) {
    struct guard guard;
    struct builder builder;
    struct slot slot;
    size_t position = 0;
    builder_begin_in(&builder, node);
    builder.copies_given = true;
    TRY(guard_key_ops(&guard, node, NULL, NULL));
    scal_status status = build_value(&builder, node, value, &slot);
    if (status == SCAL_OK) {
        status = as_pair ? make_pair(node, &slot) : SCAL_OK;
        status = status == SCAL_OK ? priority_add(node, slot, &position) : status;
        if (status != SCAL_OK) {
            slot_drop(slot, node->allocator);
        }
    }
    node_note_change(node);
    return guard_end(&guard, builder_end(&builder, status));
}

FLATTEN scal_status push_by_priority(struct node *node, const scal_value *value) {
    struct slot slot;
    size_t position = 0;
    TRY(priority_check(node, value));
    if (node_calls_back(node) || !slot_of_immediate(value, &slot)) {
        return build_and_add(node, value, false);
    }
    node_note_change(node);
    return priority_add(node, slot, &position);
}

scal_status scal_push_priority(const scal_container *container, scal_value priority,
                               scal_value value) {
    struct edit edit;
    TRY(edit_begin(container, IS_PRIORITIZED, "push_priority", &edit));
    const scal_value members[] = {priority, value};
    scal_value list = scal_list(members, COUNT_OF(members));
    return build_and_add(edit.node, &list, true);
}

scal_status scal_peek_priority(const scal_container *container, scal_entry *entry) {
    struct view view;
    scal_value least;
    TRY(view_open_for(container, IS_PRIORITIZED, "pop_priority", &view));
    if (view.size == 0) {
        entry->key = entry->value = scal_nil();
        return SCAL_OK;
    }
    TRY(view_element(&view, 0, &least));
    bool is_pair = least.type == SCAL_VALUE_CONTAINER;
    if (is_pair) {
        TRY(view_open(&least.as.container, &view));
        is_pair = view_is(&view, IS_FIXED_LENGTH) && view.size == 2;
    }
    if (!is_pair) {
        return FAIL(SCAL_BAD_ARGUMENT,
                    "the next element is %s, not a pair of a priority and a value",
                    value_with_article(&least));
    }
    TRY(view_element(&view, 0, &entry->key));
    return view_element(&view, 1, &entry->value);
}
