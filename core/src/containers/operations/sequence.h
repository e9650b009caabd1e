/* What the operations on sequences share. */
#ifndef SCAL_INTERNAL_SEQUENCE_H
#define SCAL_INTERNAL_SEQUENCE_H

#include "containers/reading/view.h"

/* A sequence that is open for a change. */
struct edit {
    struct node *node;
    bool has_decided; /* it was an empty table until now */
};

/* Opens a container for `operation`, which only kinds with one of `traits` have. */
static inline scal_status edit_begin(const scal_container *container, unsigned traits,
                                     const char *operation, struct edit *edit) {
    TRY(handle_writable(container, &edit->node));
    edit->has_decided = edit->node->form == FORM_UNDECIDED && (traits & IS_SEQUENCE) != 0;
    if (UNLIKELY(edit->has_decided)) {
        node_set_form(edit->node, FORM_VECTOR);
    }
    return node_is(edit->node, traits) ? SCAL_OK : kind_refuses(node_kind(edit->node), operation);
}

/* The same for an operation that changes the length. */
static inline scal_status edit_begin_resizing(const scal_container *container, unsigned traits,
                                              const char *operation, struct edit *edit) {
    TRY(edit_begin(container, traits, operation, edit));
    return UNLIKELY(node_is(edit->node, IS_FIXED_LENGTH))
               ? kind_refuses(node_kind(edit->node), operation)
               : SCAL_OK;
}

/* Tells iterators of the change; or after a failure, leaves an empty table undecided. */
static inline scal_status edit_end(const struct edit *edit, scal_status status) {
    if (LIKELY(status == SCAL_OK)) {
        node_note_change(edit->node);
    } else if (edit->has_decided) {
        node_release_storage(edit->node);
        node_set_form(edit->node, FORM_UNDECIDED);
    }
    return status;
}

/* Whether `value` is the very container that `slot` holds, so that storing it changes nothing. */
static inline bool slot_is_value(const struct slot *slot, const scal_value *value) {
    return value->type == SCAL_VALUE_CONTAINER && slot_tag(slot) == TAG_NODE &&
           slot_address(slot) == handle_node(&value->as.container);
}

/* `container[key] = value` for a sequence or an adaptor. */
scal_status sequence_set(const scal_container *container, const scal_value *key,
                         const scal_value *value);

#endif
