/* Erasing from maps and sets other than by key: the oldest, one entry of a key, or a range. */
#include "containers/operations/erase.h"

#include "containers/building/key.h"
#include "containers/engines/tree.h"
#include "containers/operations/sequence.h"
#include "containers/reading/equality.h"
#include "scal/keyed.h"

static size_t first_of_span(struct node *node, struct span span) {
    const struct engine *engine = node_engine(node);
    return engine->next_of_key != NULL ? engine->next_of_key(node, span.position)
                                       : span.position + 1 - span.count;
}

void erase_entries(struct node *node, struct span span) {
    if (span.count == 0) {
        return;
    }
    uint64_t revision = node_revision(node);
    for (size_t left = span.count; left != 0; left--) {
        bool is_last = left == 1 && !node_is(node, IS_SORTED);
        node_erase(node, is_last ? span.position : first_of_span(node, span));
    }
    /* In the hashed kinds an erase moves nothing, so iterators need not know of it. */
    if (node_is(node, IS_SORTED)) {
        node_note_change(node);
        tree_of(node)->erasure = (struct erasure){revision, first_of_span(node, span), span.count};
    }
    node_release_if_empty(node);
}

scal_status scal_evict(const scal_container *container, size_t most, size_t *count) {
    struct edit edit;
    TRY(edit_begin(container, IS_KEYED, "evict", &edit));
    struct node *node = edit.node;
    most = size_min(most, node_size(node));
    if (node_is(node, IS_SORTED)) {
        erase_entries(node, (struct span){most - 1, most});
    } else {
        for (size_t left = most, position = 0; left != 0; left--) {
            position = node_seek(node, position);
            erase_entries(node, (struct span){position, 1});
        }
    }
    if (count != NULL) {
        *count = most;
    }
    return SCAL_OK;
}

static scal_status erase_first_match(const struct view *view, const scal_value *key,
                                     const scal_value *value, bool *found) {
    struct node *node = view->node;
    struct span span;
    TRY(key_search(view, key, SEARCH_SPAN, &span));
    size_t position = span.count != 0 ? first_of_span(node, span) : 0;
    for (size_t left = span.count; left != 0; left--) {
        *found = value->type == SCAL_VALUE_NIL;
        if (!*found) {
            scal_entry entry;
            TRY(view_read(view, position, &entry));
            TRY(values_equal(&entry.value, value, found));
        }
        if (*found) {
            erase_entries(node, (struct span){position, 1});
            break;
        }
        position = node_is(node, IS_SORTED) ? position + 1
                                            : node_engine(node)->next_of_key(node, position);
    }
    return SCAL_OK;
}

scal_status scal_erase_entry(const scal_container *container, scal_value key, scal_value value,
                             bool *found) {
    struct edit edit;
    struct view view;
    struct guard guard;
    struct key wanted = {.value = value};
    bool has_erased = false;
    TRY(edit_begin(container, IS_MULTI, "erase_entry", &edit));
    view_of_node(edit.node, container, &view);
    TRY(key_materialize(&view, &wanted));
    scal_status status = guard_key_ops(&guard, edit.node, &key, &value);
    if (status == SCAL_OK) {
        status = guard_end(&guard, erase_first_match(&view, &key, &wanted.value, &has_erased));
    }
    if (found != NULL) {
        *found = has_erased;
    }
    return key_close(&wanted, status);
}

scal_status scal_erase_range(const scal_container *container, scal_value from, scal_value to,
                             size_t *count) {
    struct edit edit;
    scal_iterator range;
    TRY(edit_begin(container, IS_SORTED, "erase_range", &edit));
    TRY(scal_range(container, from, to, &range));
    size_t end = size_min(range.private_end, node_size(edit.node));
    size_t erased = end - size_min(range.private_next, end);
    erase_entries(edit.node, (struct span){end - 1, erased});
    if (count != NULL) {
        *count = erased;
    }
    return SCAL_OK;
}
