/* A walk that reads some fields of each element, in place of the element. */
#include "containers/engines/array.h"
#include "containers/nodes/guard.h"
#include "containers/reading/field.h"
#include "scal/keyed.h"

/* Notes where a record has the field, since the next is likely to have it there too. */
static NOINLINE void read_and_learn(struct node *record, scal_field *field) {
    struct place place;
    (void)node_engine(record)->search(record, &field->key, SEARCH_FIRST, &place);
    field->value = scal_nil();
    if (place.found) {
        slot_read(place.entry.value, &field->value);
        /* Counted from 1, so that the zero of a new field matches no position. */
        field->private_position = place.position + 1;
        _Static_assert(sizeof field->private_name == sizeof(struct slot), "a name is a slot");
        struct slot name = slot_owns(place.entry.key) ? slot_nil() : *place.entry.key;
        memcpy(field->private_name, &name, sizeof name);
    }
}

static ALWAYS_INLINE void read_record(struct node *record, scal_field *fields, size_t count) {
    for (scal_field *field = fields; field != fields + count; field++) {
        struct slot name;
        memcpy(&name, field->private_name, sizeof name);
        const struct slot *slot = field_at_hint(record, &name, field->private_position - 1);
        if (LIKELY(slot != NULL)) {
            slot_read(slot, &field->value);
        } else {
            read_and_learn(record, field);
        }
    }
}

static scal_status read_by_key(const scal_value *element, scal_field *fields, size_t count) {
    for (size_t index = 0; index < count; index++) {
        fields[index].value = scal_nil();
        if (element->type == SCAL_VALUE_CONTAINER) {
            TRY(scal_get(&element->as.container, fields[index].key, &fields[index].value));
        }
    }
    return SCAL_OK;
}

static NOINLINE scal_status next_row_of_any(const scal_container *container,
                                            scal_iterator *iterator, scal_field *fields,
                                            size_t count, scal_value *key) {
    struct view view;
    scal_entry entry;
    TRY(view_open(container, &view));
    TRY(scal_next(container, iterator, &entry));
    *key = entry.key;
    const scal_value *element = view_is(&view, IS_SET) ? &entry.key : &entry.value;
    struct node *node =
        element->type == SCAL_VALUE_CONTAINER ? handle_node(&element->as.container) : NULL;
    if (node != NULL && node_is_record(node)) {
        read_record(node, fields, count);
        return SCAL_OK;
    }
    /* The element's callbacks must not move the key, which lies in the container. */
    struct guard guard = {0};
    if (node != NULL && node_calls_back(node)) {
        TRY(guard_enter(&guard, view.node, element, NULL));
    }
    return guard_end(&guard, read_by_key(element, fields, count));
}

/* The quick try is for a vector of records. The benchmark's row for scal.rows shows the gain. */
scal_status scal_next_row(const scal_container *container, scal_iterator *iterator,
                          scal_field *fields, size_t count, scal_value *key) {
    struct node *node = handle_node(container);
    size_t position = iterator->private_next;
    if (node != NULL && node->form == FORM_VECTOR && position < node_size(node) &&
        node_revision(node) == iterator->private_version) {
        const struct slot *slot = &array_slots(node)[position];
        if (slot_tag(slot) == TAG_NODE && node_is_record(slot_address(slot))) {
            iterator->private_next = position + 1;
            *key = scal_integer((int64_t)position + 1);
            read_record(slot_address(slot), fields, count);
            return SCAL_OK;
        }
    }
    return next_row_of_any(container, iterator, fields, count, key);
}
