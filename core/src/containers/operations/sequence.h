/* Opening a container for an operation, and what else the operations on sequences share.
 *
 * In Lua, `{}` may be meant as a list or as a map. So two things become vectors in a sequence
 * function: an empty table, and a map that began as one and has just the keys 1 to n. That must not
 * happen if the call fails. So edit_begin() converts it for a try, and the end of the edit makes
 * that final or undoes it. Every edit that was begun with IS_SEQUENCE must be ended. */
#ifndef SCAL_INTERNAL_SEQUENCE_H
#define SCAL_INTERNAL_SEQUENCE_H

#include "containers/reading/view.h"

struct edit {
    struct node *node;
    bool has_converted; /* the rest is set only if so */
    unsigned version;
    struct body *table; /* the storage of the map that it was; NULL for an empty table */
};

NOINLINE scal_status edit_convert(struct edit *edit, unsigned traits);
NOINLINE void edit_settle(const struct edit *edit, bool succeeded);

static inline bool may_become_vector(const struct node *node) {
    return node->form == FORM_UNDECIDED || node->began_empty;
}

/* Opens a container for `operation`, which changes it, and which only kinds with one of `traits`
 * have. */
static inline scal_status edit_begin(const scal_container *container, unsigned traits,
                                     const char *operation, struct edit *edit) {
    TRY(handle_writable(container, &edit->node));
    edit->has_converted = false;
    TRY(UNLIKELY(may_become_vector(edit->node)) ? edit_convert(edit, traits) : SCAL_OK);
    return node_is(edit->node, traits) ? SCAL_OK : kind_refuses(node_kind(edit->node), operation);
}

/* The same for a sequence function that only reads, and so also takes a key or an image. */
static inline scal_status edit_begin_reading(const scal_container *container, unsigned traits,
                                             const char *operation, struct edit *edit,
                                             struct view *view) {
    struct node *node = edit->node = handle_node(container);
    edit->has_converted = false;
    if (node != NULL && UNLIKELY(may_become_vector(node)) && !node->is_frozen && !node->is_busy) {
        TRY(edit_convert(edit, traits));
    }
    return view_open_for(container, traits, operation, view);
}

/* The same for an operation that changes the length. */
static inline scal_status edit_begin_resizing(const scal_container *container, unsigned traits,
                                              const char *operation, struct edit *edit) {
    TRY(edit_begin(container, traits, operation, edit));
    return UNLIKELY(node_is(edit->node, IS_FIXED_LENGTH))
               ? kind_refuses(node_kind(edit->node), operation)
               : SCAL_OK;
}

/* Ends an edit that has moved no element, so that loops can go on. Returns `status`. */
static inline scal_status edit_end_in_place(const struct edit *edit, scal_status status) {
    if (UNLIKELY(edit->has_converted)) {
        edit_settle(edit, status == SCAL_OK);
    }
    return status;
}

/* Ends any other, and after a success tells iterators of the change. Returns `status`. */
static inline scal_status edit_end(const struct edit *edit, scal_status status) {
    if (LIKELY(status == SCAL_OK)) {
        node_note_change(edit->node);
    }
    return edit_end_in_place(edit, status);
}

/* Ends an edit that has removed elements, and gives back storage that has become empty. */
static inline scal_status edit_end_removal(const struct edit *edit) {
    (void)edit_end(edit, SCAL_OK);
    node_release_if_empty(edit->node);
    return SCAL_OK;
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
