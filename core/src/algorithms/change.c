/* Changing a whole container in place: extend, fill and reverse. */
#include "containers/building/batch.h"
#include "containers/operations/sequence.h"
#include "scal/algorithm.h"

static scal_status extend(struct node *node, const scal_value *source) {
    struct builder builder;
    builder_begin_in(&builder, node);
    scal_status status = populate(&builder, node, source, false);
    node_note_change(node);
    return builder_end(&builder, status);
}

scal_status scal_extend(const scal_container *container, scal_value source) {
    struct edit edit;
    struct guard guard;
    TRY(handle_writable(container, &edit.node));
    if (edit.node->form == FORM_UNDECIDED) {
        struct input input;
        TRY(input_open(&input, &source));
        /* An empty table or a list makes it a vector; entries make it a map. */
        scal_entry entry = {0};
        scal_status status = input.walk.is_list ? SCAL_OK : input_next(&input, &entry);
        bool has_keys = entry.key.type != SCAL_VALUE_NIL && !input_is_set(&input);
        TRY(input_close(&input, status));
        TRY(edit_begin(container, has_keys ? IS_KEYED : IS_SEQUENCE, "extend", &edit));
        return edit_end(&edit, extend(edit.node, &source));
    }
    TRY(edit_begin_resizing(container, IS_INDEXED | IS_KEYED, "extend", &edit));
    TRY(guard_key_ops(&guard, edit.node, NULL, NULL));
    return guard_end(&guard, extend(edit.node, &source));
}

static scal_status fill_with_copies(struct node *node, const scal_value *value, size_t from,
                                    size_t count) {
    struct builder builder;
    struct batch batch = {.node = node};
    builder_begin_in(&builder, node);
    scal_status status = batch_repeat(&batch, &builder, value, count);
    for (size_t index = 0; status == SCAL_OK && index < count; index++) {
        struct slot *slot = &batch.items[index].item.value;
        *slot = node_exchange(node, from + index, *slot);
    }
    return builder_end(&builder, batch_end(&batch, status));
}

static scal_status fill(struct node *node, scal_value value, size_t from, size_t to) {
    struct slot slot;
    to = size_min(to, node_size(node));
    from = size_min(from, to);
    if (value.type == SCAL_VALUE_NIL) {
        return FAIL(SCAL_BAD_ARGUMENT, "nil cannot be stored");
    }
    TRY(node_engine(node)->admit != NULL ? node_engine(node)->admit(node, &value) : SCAL_OK);
    if (!slot_of_immediate(&value, &slot)) {
        return fill_with_copies(node, &value, from, to - from);
    }
    for (size_t position = from; position < to; position++) {
        slot_drop(node_exchange(node, position, slot), node->allocator);
    }
    return SCAL_OK;
}

scal_status scal_fill(const scal_container *container, scal_value value, size_t from, size_t to) {
    struct edit edit;
    TRY(edit_begin(container, IS_SEQUENCE, "fill", &edit));
    return edit_end_in_place(&edit, fill(edit.node, value, from, to));
}

scal_status scal_reverse(const scal_container *container) {
    struct edit edit;
    TRY(edit_begin(container, IS_SEQUENCE, "reverse", &edit));
    struct node *node = edit.node;
    const struct engine *engine = node_engine(node);
    size_t size = node_size(node);
    if (engine->reverse != NULL && size != 0) {
        engine->reverse(node);
        return edit_end(&edit, SCAL_OK);
    }
    for (size_t position = 0; position < size / 2; position++) {
        struct entry front;
        engine->at(node, position, &front);
        node_exchange(node, position, node_exchange(node, size - 1 - position, *front.value));
    }
    return edit_end(&edit, SCAL_OK);
}
