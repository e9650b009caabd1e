/* Sequences and adaptors, one element at a time. */
#include "scal/sequence.h"

#include "containers/building/build.h"
#include "containers/engines/array.h"
#include "containers/engines/priority.h"
#include "containers/operations/prioritized.h"
#include "containers/operations/refusal.h"
#include "containers/operations/sequence.h"
#include "support/position.h"
#include "values/number.h"

/* A script that meant a table of ids as a map learns here that it was taken for a list. */
static scal_status add_table_hint(const struct node *node, scal_status status) {
    if (node->form != FORM_VECTOR || node_size(node) == 0) {
        return status;
    }
    return FAIL(status,
                "%s (if this was a table with just the keys 1..n, it became a vector when it was "
                "stored; for other keys, store scal.unordered_map{...} in its place)",
                scal_error_message());
}

static scal_status insert_at(struct node *node, size_t index, const scal_value *value) {
    struct builder builder;
    struct slot slot;
    builder_begin_in(&builder, node);
    scal_status status = build_value(&builder, node, value, &slot);
    if (status == SCAL_OK) {
        status = node_engine(node)->insert(node, index, slot);
        if (status != SCAL_OK) {
            slot_drop(slot, node->allocator);
        }
    }
    return builder_end(&builder, status);
}

static scal_status replace_at(struct node *node, size_t index, const scal_value *value) {
    struct entry entry;
    node_engine(node)->at(node, index, &entry);
    if (slot_is_value(entry.value, value)) {
        return SCAL_OK;
    }
    struct builder builder;
    struct slot slot;
    builder_begin_in(&builder, node);
    scal_status status = build_value(&builder, node, value, &slot);
    if (status == SCAL_OK) {
        slot_drop(node_exchange(node, index, slot), node->allocator);
    }
    return builder_end(&builder, status);
}

static scal_status remove_at(const struct edit *edit, size_t index) {
    node_erase(edit->node, index);
    return edit_end_removal(edit);
}

static scal_status read_or_nil(const struct view *view, size_t index, scal_value *result) {
    *result = scal_nil();
    return index < view->size ? view_element(view, index, result) : SCAL_OK;
}

scal_status scal_at(const scal_container *container, size_t index, scal_value *result) {
    struct edit edit;
    struct view view;
    TRY(edit_begin_reading(container, IS_INDEXED, "indices", &edit, &view));
    return edit_end_in_place(&edit, read_or_nil(&view, index, result));
}

static scal_status set_at(const scal_container *container, size_t index, const scal_value *value) {
    struct edit edit;
    TRY(edit_begin(container, IS_SEQUENCE, "assignment by index", &edit));
    size_t size = node_size(edit.node);
    if (index < size) {
        return edit_end_in_place(&edit, replace_at(edit.node, index, value));
    }
    bool appends = index == size && !node_is(edit.node, IS_FIXED_LENGTH);
    return edit_end(&edit, appends ? insert_at(edit.node, index, value)
                                   : add_table_hint(edit.node, refuse_index(edit.node, index)));
}

scal_status scal_set_at(const scal_container *container, size_t index, scal_value value) {
    return set_at(container, index, &value);
}

scal_status sequence_set(const scal_container *container, const scal_value *key,
                         const scal_value *value) {
    scal_value number = *key;
    number_normalize(&number);
    bool is_index = number.type == SCAL_VALUE_INTEGER;
    size_t index = is_index ? index_of_position(number.as.integer) : SCAL_NO_INDEX;
    if (is_index && value->type != SCAL_VALUE_NIL) {
        return set_at(container, index, value);
    }
    struct edit edit;
    TRY(edit_begin(container, IS_SEQUENCE, "assignment by index", &edit));
    ASSERT(!edit.has_converted);
    size_t size = node_size(edit.node);
    const char *kind = scal_kind_phrase(node_kind(edit.node));
    if (value->type != SCAL_VALUE_NIL) {
        return add_table_hint(
            edit.node, FAIL(SCAL_BAD_ARGUMENT, "the index of %s is a whole number, not %s", kind,
                            value_is_number(key) ? "a fraction" : value_with_article(key)));
    }
    if (index >= size) {
        return SCAL_OK;
    }
    return index == size - 1 && !node_is(edit.node, IS_FIXED_LENGTH)
               ? remove_at(&edit, index)
               : add_table_hint(edit.node,
                                FAIL(SCAL_OUT_OF_RANGE,
                                     "nil at position %zu would leave a hole in %s of %zu",
                                     index + 1, kind, size));
}

/* The slot after a vector's last element, if it has one to spare. */
static ALWAYS_INLINE struct slot *spare_slot(const struct node *node) {
    if (node->form != FORM_VECTOR || node->is_inline || node->body == NULL) {
        return NULL;
    }
    const struct array *array = array_of(node);
    return array->body.size < array->capacity ? (struct slot *)array->data + array->body.size
                                              : NULL;
}

static NOINLINE scal_status push_any(const scal_container *container, const scal_value *value) {
    struct edit edit;
    TRY(edit_begin_resizing(container, IS_INDEXED, "push", &edit));
    return node_is(edit.node, IS_PRIORITIZED)
               ? push_by_priority(edit.node, value)
               : edit_end(&edit, insert_at(edit.node, node_size(edit.node), value));
}

/* A scalar or a string needs no builder, and a spare slot no engine. The benchmark's row for
 * scal.push shows the gain. */
scal_status scal_push(const scal_container *container, scal_value value) {
    struct node *node = NULL;
    TRY(handle_writable(container, &node));
    struct slot *spare = spare_slot(node);
    if (spare != NULL && value.type == SCAL_VALUE_STRING) {
        TRY(slot_of_string(node->allocator->inner->outer, value.as.string, spare));
    } else if (spare == NULL || !slot_of_immediate(&value, spare)) {
        return push_any(container, &value);
    }
    node->body->size++;
    node->body->version++;
    return SCAL_OK;
}

scal_status scal_push_front(const scal_container *container, scal_value value) {
    struct edit edit;
    TRY(edit_begin(container, IS_DOUBLE_ENDED, "push_front", &edit));
    return edit_end(&edit, insert_at(edit.node, 0, &value));
}

scal_status scal_insert(const scal_container *container, size_t index, scal_value value) {
    struct edit edit;
    TRY(edit_begin_resizing(container, IS_SEQUENCE, "insert", &edit));
    return edit_end(&edit, index <= node_size(edit.node) ? insert_at(edit.node, index, &value)
                                                         : refuse_index(edit.node, index));
}

scal_status scal_remove(const scal_container *container, size_t index) {
    struct edit edit;
    TRY(edit_begin_resizing(container, IS_SEQUENCE, "remove", &edit));
    return index < node_size(edit.node) ? remove_at(&edit, index)
                                        : edit_end(&edit, refuse_index(edit.node, index));
}

static size_t position_to_pop(enum form form, size_t size) {
    return (forms[form].traits & POPS_FIRST) != 0 ? 0 : size - 1;
}

scal_status scal_peek(const scal_container *container, scal_value *result) {
    struct edit edit;
    struct view view;
    TRY(edit_begin_reading(container, IS_INDEXED, "peek or pop", &edit, &view));
    return edit_end_in_place(&edit,
                             read_or_nil(&view, position_to_pop(view.form, view.size), result));
}

scal_status scal_pop(const scal_container *container) {
    struct edit edit;
    TRY(edit_begin_resizing(container, IS_INDEXED, "pop", &edit));
    struct node *node = edit.node;
    size_t size = node_size(node);
    if (size == 0) {
        return edit_end_in_place(&edit, SCAL_OK);
    }
    if (!node_is(node, IS_PRIORITIZED)) {
        return remove_at(&edit, position_to_pop((enum form)node->form, size));
    }
    struct guard guard;
    TRY(guard_key_ops(&guard, node, NULL, NULL));
    scal_status status = edit_end(&edit, priority_remove_least(node));
    node_release_if_empty(node);
    return guard_end(&guard, status);
}

scal_status scal_pop_front(const scal_container *container) {
    struct edit edit;
    TRY(edit_begin(container, IS_DOUBLE_ENDED, "pop_front", &edit));
    return node_size(edit.node) != 0 ? remove_at(&edit, 0) : SCAL_OK;
}
