/* Reading maps and sets by key. */
#include "containers/building/key.h"
#include "containers/engines/array.h"
#include "containers/engines/table.h"
#include "containers/engines/tree.h"
#include "containers/reading/field.h"
#include "scal/binding.h"
#include "scal/keyed.h"
#include "values/number.h"

static NOINLINE scal_status get_by_any_key(const struct view *view, const scal_value *wanted,
                                           scal_value *result) {
    struct key key;
    scal_status status = SCAL_OK;
    if (view_is(view, IS_KEYED)) {
        status = key_open(view, wanted, &key);
        if (status == SCAL_OK) {
            return key_close(&key, view_find(view, &key.value, result));
        }
    } else {
        key.value = *wanted;
        number_normalize(&key.value);
        if (key.value.type == SCAL_VALUE_INTEGER &&
            (uint64_t)key.value.as.integer - 1 < view->size) {
            return view_element(view, (size_t)key.value.as.integer - 1, result);
        }
    }
    *result = scal_nil();
    return status == SCAL_BAD_ARGUMENT ? SCAL_OK : status;
}

static bool is_plain_key(const scal_value *key) {
    return key->type == SCAL_VALUE_INTEGER || key->type == SCAL_VALUE_STRING;
}

static NOINLINE scal_status get_from_any(const scal_container *container, const scal_value *key,
                                         scal_value *result) {
    if (handle_is_in_image(container) && is_plain_key(key)) {
        return lasting_locals_of(container->private_resource)->image->get(container, key, result);
    }
    struct view view;
    TRY(view_open(container, &view));
    return is_plain_key(key) && view_is(&view, IS_KEYED) ? view_find(&view, key, result)
                                                         : get_by_any_key(&view, key, result);
}

/* The element of a vector or the field of a record, or NULL where the general path must look. */
static ALWAYS_INLINE const struct slot *nearby_slot(struct node *node, const scal_value *key) {
    if (node->form == FORM_VECTOR && key->type == SCAL_VALUE_INTEGER) {
        uint64_t index = (uint64_t)key->as.integer - 1;
        return index < node_size(node) ? &array_slots(node)[index] : NULL;
    }
    if (node_is_record(node) && key->type == SCAL_VALUE_STRING) {
        static const struct slot absent = {.tail = (uint32_t)TAG_NIL << TAG_SHIFT};
        size_t position = shape_find(node->shape, key->as.string);
        return position < record_extent(node) ? record_value(node, position) : &absent;
    }
    return NULL;
}

static ALWAYS_INLINE scal_status get(const scal_container *container, const scal_value *key,
                                     scal_value *result) {
    struct node *node = handle_node(container);
    if (UNLIKELY(node == NULL)) {
        return get_from_any(container, key, result);
    }
    const struct table *table = plain_map_table(node);
    if (table != NULL && key->type == SCAL_VALUE_INTEGER) {
        return table_get_integer(table, key->as.integer, result);
    }
    if (table != NULL && key->type == SCAL_VALUE_STRING) {
        return table_get_string(table, key, result);
    }
    const struct tree *tree = plain_map_tree(node);
    if (tree != NULL && key->type == SCAL_VALUE_INTEGER &&
        tree_try_get_integer(tree, key->as.integer, result)) {
        return SCAL_OK;
    }
    const struct slot *slot = nearby_slot(node, key);
    if (slot == NULL) {
        return get_from_any(container, key, result);
    }
    slot_read(slot, result);
    return SCAL_OK;
}

scal_status scal_get(const scal_container *container, scal_value key, scal_value *result) {
    return get(container, &key, result);
}

/* The benchmark's shortest paths show the gain. */
static NOINLINE FLATTEN bool try_get_packed(struct node *node, const scal_value *key,
                                            scal_value *result) {
    if (key->type != SCAL_VALUE_INTEGER || (uint64_t)key->as.integer - 1 >= node_size(node)) {
        return false;
    }
    struct slot number =
        packed_load(array_data(node), forms[node->form].packing, (size_t)key->as.integer - 1);
    slot_read(&number, result);
    return true;
}

bool scal_try_get(const scal_container *container, const scal_value *key, scal_value *result) {
    struct node *node = handle_node(container);
    if (UNLIKELY(node == NULL)) {
        return handle_is_in_image(container) && is_plain_key(key) &&
               lasting_locals_of(container->private_resource)->image->get(container, key, result) ==
                   SCAL_OK;
    }
    const struct slot *slot = nearby_slot(node, key);
    if (slot == NULL && forms[node->form].packing != SCAL_UNPACKED) {
        return try_get_packed(node, key, result);
    }
    if (slot == NULL) {
        const struct table *table = plain_map_table(node);
        return table != NULL && key->type == SCAL_VALUE_STRING &&
               table_get_string(table, key, result) == SCAL_OK;
    }
    slot_read(slot, result);
    return true;
}

scal_status field_read(struct field_reader *reader, const scal_value *element, scal_value *result) {
    if (element->type != SCAL_VALUE_CONTAINER) {
        *result = scal_nil();
        return SCAL_OK;
    }
    scal_container container = element->as.container;
    struct node *node = handle_node(&container);
    if (node == NULL || !node_is_record(node)) {
        return scal_get(&container, reader->key, result);
    }
    const struct slot *slot = field_of_record(reader, node);
    if (slot != NULL) {
        slot_read(slot, result);
    } else {
        *result = scal_nil();
    }
    return SCAL_OK;
}

scal_status scal_get_path(const scal_container *container, const scal_value *path, size_t length,
                          scal_value *result) {
    TRY(handle_node(container) != NULL ? SCAL_OK : scal_check(container));
    *result = scal_nested(container);
    for (size_t step = 0; step < length; step++) {
        if (result->type != SCAL_VALUE_CONTAINER) {
            *result = scal_nil();
            break;
        }
        scal_container current = result->as.container;
        TRY(get(&current, &path[step], result));
    }
    return SCAL_OK;
}

scal_status scal_has(const scal_container *container, scal_value key, bool *found) {
    struct view view;
    scal_value value;
    TRY(view_open_for(container, IS_KEYED, "keys to look for with has", &view));
    TRY(get(container, &key, &value));
    *found = value.type != SCAL_VALUE_NIL;
    return SCAL_OK;
}

static scal_status read_or_nil(const struct view *view, size_t position, scal_entry *entry) {
    if (position == SCAL_NO_INDEX || (view_is(view, IS_SORTED) && position >= view->size)) {
        entry->key = entry->value = scal_nil();
        return SCAL_OK;
    }
    return view_read(view, position, entry);
}

scal_status scal_first(const scal_container *container, scal_entry *entry) {
    struct view view;
    TRY(view_open_for(container, IS_KEYED, "first", &view));
    return read_or_nil(&view, view_seek(&view, 0), entry);
}

scal_status scal_last(const scal_container *container, scal_entry *entry) {
    struct view view;
    TRY(view_open_for(container, IS_SORTED, "last", &view));
    return read_or_nil(&view, view.size - 1, entry);
}

scal_status scal_nth(const scal_container *container, size_t index, scal_entry *entry) {
    struct view view;
    TRY(view_open_for(container, IS_SORTED, "nth", &view));
    return read_or_nil(&view, index, entry);
}

static scal_status read_bound(const scal_container *container, const scal_value *key,
                              enum search search, scal_entry *entry) {
    struct view view;
    struct span span;
    TRY(view_open_for(container, IS_SORTED, search == SEARCH_LOWER ? "lower_bound" : "upper_bound",
                      &view));
    TRY(key_search(&view, key, search, &span));
    return read_or_nil(&view, span.position, entry);
}

scal_status scal_lower_bound(const scal_container *container, scal_value key, scal_entry *entry) {
    return read_bound(container, &key, SEARCH_LOWER, entry);
}

scal_status scal_upper_bound(const scal_container *container, scal_value key, scal_entry *entry) {
    return read_bound(container, &key, SEARCH_UPPER, entry);
}

scal_status scal_rank(const scal_container *container, scal_value key, size_t *index) {
    struct view view;
    struct span span;
    TRY(view_open_for(container, IS_SORTED, "rank", &view));
    TRY(key_search(&view, &key, SEARCH_SPAN, &span));
    *index = span.count != 0 ? span.position + 1 - span.count : SCAL_NO_INDEX;
    return SCAL_OK;
}
