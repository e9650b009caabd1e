#include "containers/building/populate.h"

#include "containers/building/batch.h"
#include "containers/building/text.h"
#include "containers/engines/priority.h"

static scal_status refuse_member(const struct node *node) {
    return FAIL(SCAL_BAD_ARGUMENT, "%s takes a list of {key, value}",
                scal_kind_phrase(node_kind(node)));
}

static scal_status read_pair(struct builder *builder, struct node *node, struct input *pair,
                             struct item_slots *item) {
    scal_entry member;
    if (!pair->walk.is_list || pair->walk.count != 2) {
        return refuse_member(node);
    }
    TRY(input_next(pair, &member));
    TRY(build_checked_key(builder, node, member.value, &item->key));
    scal_status status = input_next(pair, &member);
    if (status != SCAL_OK) {
        slot_drop(item->key, node_allocator(node));
        return status;
    }
    return complete_item(builder, node, &member.value, item);
}

/* Builds an item from an entry of the source, as this kind reads it. */
static scal_status build_item(struct builder *builder, struct node *node, const struct input *input,
                              scal_entry *entry, struct item_slots *item) {
    const scal_value *element = input_is_set(input) ? &entry->key : &entry->value;
    if (node_is(node, IS_MAP) && (!node_is(node, IS_MULTI) || !input->walk.is_list)) {
        return build_entry(builder, node, entry, item);
    }
    if (!input->walk.is_list && !input_is_set(input)) {
        return FAIL(SCAL_BAD_ARGUMENT,
                    "%s takes a list of values, with the keys 1..n and no others; any options "
                    "follow that list",
                    scal_kind_phrase(node_kind(node)));
    }
    if (node_is(node, IS_MAP)) {
        struct input pair;
        if (element->type != SCAL_VALUE_TABLE && element->type != SCAL_VALUE_CONTAINER) {
            return refuse_member(node);
        }
        TRY(input_open(&pair, element));
        return input_close(&pair, read_pair(builder, node, &pair, item));
    }
    *item = (struct item_slots){slot_nil(), slot_nil()};
    if (node_is(node, IS_SET)) {
        return build_checked_key(builder, node, *element, &item->key);
    }
    TRY(node_is(node, IS_PRIORITIZED) ? priority_check(node, element) : SCAL_OK);
    return build_value(builder, node, element, &item->value);
}

/* Stores each item as it is built, or stages it in `batch` if there is one. */
static scal_status read_items(struct builder *builder, struct node *node, struct input *input,
                              struct batch *batch) {
    TRY(batch != NULL ? batch_reserve(batch, input->walk.count)
                      : node_expect(node, input->walk.count));
    for (;;) {
        scal_entry entry;
        struct item_slots item;
        TRY(input_next(input, &entry));
        if (entry.key.type == SCAL_VALUE_NIL) {
            return SCAL_OK;
        }
        TRY(build_item(builder, node, input, &entry, &item));
        if (batch != NULL) {
            TRY(batch_push(batch, item));
        } else {
            TRY(node_is(node, IS_KEYED) ? populate_add(node, item)
                                        : populate_append(node, item.value));
        }
    }
}

static scal_status read_source(struct builder *builder, struct node *node, const scal_value *source,
                               struct batch *batch) {
    struct input input;
    TRY(input_open(&input, source));
    bool is_given = source->type == SCAL_VALUE_CONTAINER && source->transfer == SCAL_GIVE;
    if (is_given) {
        TRY(move_check(builder, &source->as.container));
        TRY(move_container_later(builder, &source->as.container, NULL));
    }
    builder->is_moving = is_given;
    return input_close(&input, read_items(builder, node, &input, batch));
}

static scal_status populate_directly(struct builder *builder, struct node *node,
                                     const scal_value *source) {
    size_t size = node_size(node);
    scal_status status = read_source(builder, node, source, NULL);
    if (status != SCAL_OK && node_engine(node)->is_packed) {
        node_truncate(node, size);
    }
    TRY(status);
    if (node->form == FORM_PAIR && node_size(node) != 2 && node_size(node) != 0) {
        return FAIL(SCAL_BAD_ARGUMENT, "a pair takes 2 values, not %zu", node_size(node));
    }
    return node_is(node, IS_PRIORITIZED) ? priority_arrange(node) : SCAL_OK;
}

scal_status populate(struct builder *builder, struct node *node, const scal_value *source,
                     bool is_new) {
    if (node->form == FORM_STRING && source->type == SCAL_VALUE_STRING) {
        return text_append(node, source, 1);
    }
    builder->copies_given |= node_calls_back(node) || node_is(node, IS_PRIORITIZED);
    bool compares_while_adding = node_calls_back(node) && node_is(node, IS_KEYED);
    if (node_engine(node)->is_packed || (is_new && !compares_while_adding)) {
        return populate_directly(builder, node, source);
    }
    struct batch batch = {.node = node};
    scal_status status = read_source(builder, node, source, &batch);
    return batch_end(&batch, status == SCAL_OK ? batch_store(&batch) : status);
}
