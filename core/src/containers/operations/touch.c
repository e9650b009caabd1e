/* Making an entry of a hashed kind the newest. */
#include "containers/building/key.h"
#include "containers/operations/sequence.h"
#include "scal/keyed.h"

/* Turns a record into a hash table, and changes `position` to where its entry is then. The entry is
 * found by counting, since the caller's key may have lain in the record itself. */
static NOINLINE scal_status outgrow_record(struct node *node, size_t *position) {
    size_t rank = 0;
    for (size_t at = node_seek(node, 0); at != *position; at = node_seek(node, at + 1)) {
        rank++;
    }
    TRY(node_spill(node, 0));
    for (*position = node_seek(node, 0); rank != 0; rank--) {
        *position = node_seek(node, *position + 1);
    }
    return SCAL_OK;
}

static scal_status renew(struct node *node, struct span span) {
    if (span.count == 0 ||
        (span.count == 1 && node_seek(node, span.position + 1) == SCAL_NO_INDEX)) {
        return SCAL_OK;
    }
    TRY(node_engine(node)->renew == NULL ? outgrow_record(node, &span.position) : SCAL_OK);
    node_engine(node)->renew(node, span.position);
    node_note_change(node);
    return SCAL_OK;
}

scal_status scal_touch(const scal_container *container, scal_value key, bool *found) {
    struct edit edit;
    struct view view;
    struct span span;
    TRY(edit_begin(container, IS_HASHED, "touch", &edit));
    view_of_node(edit.node, container, &view);
    TRY(key_search(&view, &key, SEARCH_SPAN, &span));
    if (found != NULL) {
        *found = span.count != 0;
    }
    return renew(edit.node, span);
}
