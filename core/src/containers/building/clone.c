/* Making one container like another: by taking its storage, or by a deep copy. */
#include "allocators/policy.h"
#include "containers/building/evacuate.h"
#include "containers/building/item.h"
#include "containers/building/steal.h"
#include "containers/engines/array.h"
#include "containers/nodes/key_ops.h"

/* Replaces a slot that still belongs to the original. After a failure it only lets go of it. */
static scal_status deepen(struct builder *builder, struct node *node, struct slot *slot,
                          bool is_key, scal_status status) {
    if (slot == NULL || !slot_owns(slot)) {
        return status;
    }
    scal_value original;
    struct slot copy;
    slot_read(slot, &original);
    if (status == SCAL_OK) {
        status = is_key ? build_key(builder, node, &original, &copy)
                        : build_value(builder, node, &original, &copy);
    }
    *slot = status == SCAL_OK ? copy : slot_of_integer(0);
    node_adopt(node, slot);
    return status;
}

static scal_status copy_by_duplicate(struct builder *builder, struct node *node,
                                     struct node *source) {
    const struct engine *engine = node_engine(node);
    TRY(engine->duplicate(node, source));
    scal_status status = SCAL_OK;
    size_t position = engine->is_packed ? SCAL_NO_INDEX : node_seek(node, 0);
    for (; position != SCAL_NO_INDEX; position = node_seek(node, position + 1)) {
        struct entry entry;
        engine->at(node, position, &entry);
        status = deepen(builder, node, entry.key, true, status);
        status = deepen(builder, node, entry.value, false, status);
    }
    return status;
}

/* Runs no callback. Sorted entries come in order, and a table with a custom hash is duplicated. */
static scal_status copy_entries(struct builder *builder, struct node *node, struct input *input) {
    TRY(node_reserve_more(node, input->walk.count));
    for (;;) {
        scal_entry entry;
        struct item_slots item;
        TRY(input_next(input, &entry));
        if (entry.key.type == SCAL_VALUE_NIL) {
            return SCAL_OK;
        }
        TRY(build_entry(builder, node, &entry, &item));
        TRY(node_is(node, IS_SORTED) ? populate_append_sorted(node, item)
                                     : populate_add(node, item));
    }
}

static NOINLINE scal_status copy_key_ops(struct node *node, const struct view *source) {
    scal_options options = view_options(source);
    return key_ops_install(node, &options);
}

static scal_status copy_contents(struct builder *builder, struct node *node, struct input *input) {
    struct node *source = input->view.node;
    TRY(copy_key_ops(node, &input->view));
    if (input->view.size == 0) {
        return SCAL_OK;
    }
    if (node_is(node, IS_BLANK)) {
        return build_entries(builder, node, input);
    }
    if (source != NULL && node_engine(source)->duplicate != NULL) {
        return copy_by_duplicate(builder, node, source);
    }
    if (node->capacity > 1 && input->view.size <= node->capacity && node_is(node, HAS_SLOT_ARRAY) &&
        node_is(node, IS_SEQUENCE)) {
        array_start_inline(node);
    }
    return node_is(node, IS_KEYED) ? copy_entries(builder, node, input)
                                   : populate_sequence(builder, node, input);
}

static scal_status promise_storage(struct builder *builder, struct node *node,
                                   const scal_container *source) {
    struct node *given = handle_node(source);
    TRY(node_check_fits(given, builder_room(builder) + 1));
    TRY(node_prepare_steal(node, given));
    node->height = given->height;
    return move_container_later(builder, source, node);
}

scal_status build_like(struct builder *builder, struct node *node, const scal_value *source) {
    struct input input;
    TRY(input_open(&input, source));
    node_set_form(node, form_when_empty(input.view.form));
    node->began_empty = input.view.node != NULL && input.view.node->began_empty;
    if (source->transfer != SCAL_GIVE) {
        return copy_contents(builder, node, &input);
    }
    TRY(move_check(builder, input.view.handle));
    const struct node *given = handle_node(input.view.handle);
    bool could_steal = !builder->copies_given && !builder->is_key;
    if (could_steal && policy_shares_storage(node->allocator, node_allocator(given))) {
        return promise_storage(builder, node, input.view.handle);
    }
    bool was_moving = builder->is_moving;
    builder->is_moving = true;
    scal_status status = copy_contents(builder, node, &input);
    builder->is_moving = was_moving;
    TRY(status);
    bool hands_over = could_steal && node_size(node) != 0 && annex_forces_copy(node, given);
    return move_container_later(builder, input.view.handle, hands_over ? node : NULL);
}
