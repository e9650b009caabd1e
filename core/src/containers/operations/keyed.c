/* Changing maps and sets, one key at a time. */
#include "scal/keyed.h"

#include "containers/building/key.h"
#include "containers/building/populate.h"
#include "containers/engines/table.h"
#include "containers/operations/erase.h"
#include "containers/operations/sequence.h"
#include "containers/reading/field.h"
#include "values/number.h"

/* A change under one key, from the search to the end of the builder. */
struct change {
    struct node *node;
    const scal_value *given_key;
    struct key key;
    struct guard guard;
    struct builder builder;
    struct place place;
};

static scal_status change_end(struct change *change, scal_status status) {
    return key_close(&change->key,
                     guard_end(&change->guard, builder_end(&change->builder, status)));
}

/* After a success, call change_end(). */
static ALWAYS_INLINE scal_status change_begin(struct change *change, struct node *node,
                                              const scal_value *key, const scal_value *value) {
    struct view view;
    view_of_node(node, NULL, &view);
    change->node = node;
    change->given_key = key;
    builder_begin_in(&change->builder, node);
    TRY(key_open(&view, key, &change->key));
    scal_status status = guard_key_ops(&change->guard, node, key, value);
    if (status == SCAL_OK) {
        status = node_engine(node)->search(node, &change->key.value, SEARCH_ADD, &change->place);
    }
    return status == SCAL_OK ? SCAL_OK : change_end(change, status);
}

/* Adds the entry that the search did not find. `value` is NULL for a set. */
static ALWAYS_INLINE scal_status change_add(struct change *change, const scal_value *value) {
    struct node *node = change->node;
    const scal_value *key = change->key.is_temporary ? change->given_key : &change->key.value;
    struct item_slots item = {.value = slot_nil()};
    TRY(build_key(&change->builder, node, key, &item.key));
    scal_status status = SCAL_OK;
    if (value != NULL) {
        struct slot built;
        status = build_value(&change->builder, node, value, &built);
        item.value = status == SCAL_OK ? built : item.value;
    }
    if (status == SCAL_OK) {
        status = node_engine(node)->add(node, &change->place, item.key, item.value);
    }
    if (status != SCAL_OK) {
        item_drop(item, node);
        return status;
    }
    node_note_change(node);
    return SCAL_OK;
}

static scal_status change_replace(struct change *change, const scal_value *value) {
    struct slot *slot = change->place.entry.value;
    struct slot built;
    if (slot_is_value(slot, value)) {
        return SCAL_OK;
    }
    TRY(build_value(&change->builder, change->node, value, &built));
    struct slot replaced = *slot;
    *slot = built;
    node_adopt(change->node, slot);
    slot_drop(replaced, node_allocator(change->node));
    return SCAL_OK;
}

static scal_status open_keyed(const scal_container *container, unsigned traits,
                              const char *operation, struct node **node) {
    TRY(handle_writable(container, node));
    return node_is(*node, traits) ? SCAL_OK : kind_refuses(node_kind(*node), operation);
}

static scal_status erase(struct node *node, const scal_value *key, size_t *count) {
    struct view view;
    struct span span;
    view_of_node(node, NULL, &view);
    TRY(key_search(&view, key, SEARCH_SPAN, &span));
    erase_entries(node, span);
    if (count != NULL) {
        *count = span.count;
    }
    return SCAL_OK;
}

scal_status scal_erase(const scal_container *container, scal_value key, size_t *count) {
    struct node *node = NULL;
    TRY(open_keyed(container, IS_KEYED, "erase", &node));
    return erase(node, &key, count);
}

static NOINLINE scal_status put_any(struct node *node, const scal_value *key,
                                    const scal_value *value) {
    if (value->type == SCAL_VALUE_NIL) {
        return erase(node, key, NULL);
    }
    struct change change;
    TRY(change_begin(&change, node, key, value));
    return change_end(&change, change.place.found ? change_replace(&change, value)
                                                  : change_add(&change, value));
}

/* A value that owns nothing needs no builder, under a plain key or in place of a record's field.
 * The benchmark's rows for unordered_map and for scal.store show the gain. */
static ALWAYS_INLINE scal_status put(struct node *node, const scal_value *key,
                                     const scal_value *value) {
    const struct table *table = plain_map_table(node);
    struct slot slot;
    if (table != NULL && table_has_room(table) && slot_of_immediate(value, &slot)) {
        if (key->type == SCAL_VALUE_INTEGER) {
            return table_put_integer(node, key->as.integer, slot);
        }
        if (key->type == SCAL_VALUE_STRING) {
            return table_put_string(node, key, slot);
        }
    }
    struct slot *field =
        node_is_record(node) ? record_field(node, record_position(node, key)) : NULL;
    if (field != NULL && !slot_owns(field) && slot_of_immediate(value, &slot)) {
        *field = slot;
        return SCAL_OK;
    }
    return put_any(node, key, value);
}

scal_status scal_put(const scal_container *container, scal_value key, scal_value value) {
    struct node *node = NULL;
    TRY(open_keyed(container, IS_MAP, "put", &node));
    if (value.type == SCAL_VALUE_NIL && node_is(node, IS_MULTI)) {
        return FAIL(SCAL_BAD_ARGUMENT, "nil cannot be stored");
    }
    return put(node, &key, &value);
}

static scal_status add(struct node *node, const scal_value *key, bool *added) {
    struct change change;
    TRY(change_begin(&change, node, key, NULL));
    if (added != NULL) {
        *added = !change.place.found;
    }
    return change_end(&change, change.place.found ? SCAL_OK : change_add(&change, NULL));
}

scal_status scal_add(const scal_container *container, scal_value key, bool *added) {
    struct node *node = NULL;
    TRY(open_keyed(container, IS_SET, "add", &node));
    return add(node, &key, added);
}

scal_status scal_set(const scal_container *container, scal_value key, scal_value value) {
    struct node *node = NULL;
    TRY(handle_writable(container, &node));
    if (!node_is(node, IS_KEYED)) {
        return sequence_set(container, &key, &value);
    }
    if (node_is(node, IS_MAP) || value.type == SCAL_VALUE_NIL) {
        return put(node, &key, &value);
    }
    return value.type == SCAL_VALUE_BOOLEAN && value.as.boolean
               ? add(node, &key, NULL)
               : FAIL(SCAL_BAD_ARGUMENT, "a key of %s can be set only to true or nil",
                      scal_kind_phrase(node_kind(node)));
}

static scal_status open_unique_map(const scal_container *container, const char *operation,
                                   struct node **node) {
    TRY(open_keyed(container, IS_MAP, operation, node));
    return node_is(*node, IS_MULTI) ? kind_refuses(node_kind(*node), operation) : SCAL_OK;
}

scal_status scal_emplace(const scal_container *container, scal_value key, scal_value init,
                         scal_value *result) {
    struct node *node = NULL;
    struct change change;
    TRY(open_unique_map(container, "emplace", &node));
    TRY(change_begin(&change, node, &key, &init));
    scal_status status = change.place.found ? SCAL_OK : change_add(&change, &init);
    if (status == SCAL_OK) {
        slot_read(change.place.entry.value, result);
    }
    return change_end(&change, status);
}

static scal_status add_to_value(struct change *change, scal_value *amount) {
    if (!change->place.found) {
        return change_add(change, amount);
    }
    scal_value current;
    slot_read(change->place.entry.value, &current);
    if (!value_is_number(&current)) {
        return FAIL(SCAL_BAD_ARGUMENT, "cannot increment %s", value_with_article(&current));
    }
    *amount = number_add(&current, amount);
    slot_of_immediate(amount, change->place.entry.value);
    return SCAL_OK;
}

scal_status scal_increment(const scal_container *container, scal_value key, scal_value amount,
                           scal_value *result) {
    struct node *node = NULL;
    struct change change;
    TRY(open_unique_map(container, "increment", &node));
    if (amount.type == SCAL_VALUE_NIL) {
        amount = scal_integer(1);
    } else if (!value_is_number(&amount)) {
        return FAIL(SCAL_BAD_ARGUMENT, "cannot increment by %s", value_with_article(&amount));
    }
    TRY(change_begin(&change, node, &key, NULL));
    TRY(change_end(&change, add_to_value(&change, &amount)));
    if (result != NULL) {
        *result = amount;
    }
    return SCAL_OK;
}
