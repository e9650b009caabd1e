#include "containers/building/item.h"

#include "containers/engines/array.h"
#include "containers/engines/record.h"
#include "containers/reading/key_check.h"
#include "values/literal.h"

scal_status build_checked_key(struct builder *builder, struct node *node, scal_value key,
                              struct slot *slot) {
    struct view view;
    view_of_node(node, NULL, &view);
    TRY(key_check(&view, &key));
    return build_key(builder, node, &key, slot);
}

scal_status complete_item(struct builder *builder, struct node *node, const scal_value *value,
                          struct item_slots *item) {
    scal_status status = build_value(builder, node, value, &item->value);
    if (status != SCAL_OK) {
        slot_drop(item->key, node_allocator(node));
    }
    return status;
}

scal_status build_entry(struct builder *builder, struct node *node, const scal_entry *entry,
                        struct item_slots *item) {
    item->value = slot_nil();
    TRY(build_checked_key(builder, node, entry->key, &item->key));
    return node_is(node, IS_MAP) ? complete_item(builder, node, &entry->value, item) : SCAL_OK;
}

NOINLINE scal_status populate_add(struct node *node, struct item_slots item) {
    scal_value key;
    struct place place;
    slot_read(&item.key, &key);
    scal_status status = node_engine(node)->search(node, &key, SEARCH_ADD, &place);
    if (status == SCAL_OK && !place.found) {
        status = node_engine(node)->add(node, &place, item.key, item.value);
        if (status == SCAL_OK) {
            return SCAL_OK;
        }
    } else if (status == SCAL_OK && place.entry.value != NULL) {
        struct slot replaced = *place.entry.value;
        *place.entry.value = item.value;
        node_adopt(node, &item.value);
        item.value = replaced;
    }
    item_drop(item, node);
    return status;
}

scal_status populate_append_sorted(struct node *node, struct item_slots item) {
    scal_status status = node_engine(node)->add(node, NULL, item.key, item.value);
    if (status != SCAL_OK) {
        item_drop(item, node);
    }
    return status;
}

scal_status populate_append(struct node *node, struct slot value) {
    scal_status status = node_engine(node)->insert(node, node_size(node), value);
    if (status != SCAL_OK) {
        slot_drop(value, node_allocator(node));
    }
    return status;
}

/* Stores the numbers and strings at the start of a scal_list() straight into the reserved space. It
 * takes nearly a third off the benchmark's nested vectors. */
static NOINLINE FLATTEN scal_status append_leading_scalars(struct node *node, struct input *input) {
    const scal_value *values = input->table->data;
    scal_resource *strings = node->allocator->inner->outer;
    struct slot *slots = array_slots(node) + node_size(node);
    size_t count = 0;
    scal_status status = SCAL_OK;
    for (; count < input->walk.count; count++) {
        if (values[count].type == SCAL_VALUE_STRING) {
            status = slot_of_string(strings, values[count].as.string, &slots[count]);
        } else if (!slot_of_immediate(&values[count], &slots[count])) {
            break;
        }
        if (UNLIKELY(status != SCAL_OK)) {
            break;
        }
    }
    array_set_slot_count(node, node_size(node) + count);
    input->walk.position = count;
    return status;
}

scal_status populate_sequence(struct builder *builder, struct node *node, struct input *input) {
    TRY(node_reserve_more(node, input->walk.count));
    if (input->table != NULL && input->table->reader == &list_literal_reader &&
        node_is(node, HAS_SLOT_ARRAY) && !builder->is_key && input->walk.count != 0) {
        TRY(append_leading_scalars(node, input));
    }
    for (;;) {
        scal_entry entry;
        struct slot value;
        TRY(input_next(input, &entry));
        if (entry.key.type == SCAL_VALUE_NIL) {
            return SCAL_OK;
        }
        TRY(build_value(builder, node, &entry.value, &value));
        TRY(populate_append(node, value));
    }
}

scal_status node_expect(struct node *node, size_t count) {
    if (!node_is(node, IS_BLANK | SHARES_KEYS) || count > SHAPE_KEYS_MAX) {
        return node_reserve_more(node, count);
    }
    return node_is(node, SHARES_KEYS) && count != 0 ? record_close_gaps(node) : SCAL_OK;
}
