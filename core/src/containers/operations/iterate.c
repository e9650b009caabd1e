/* Walks, and the ranges of sorted kinds. An iterator is the run of positions that it has yet to
 * visit, and the revision of the container that those were good for. */
#include "containers/building/key.h"
#include "containers/engines/tree.h"
#include "scal/binding.h"
#include "scal/keyed.h"

/* Set in the revision of an iterator that takes its positions from the far end. No container's has
 * it, so such an iterator always takes the slow way of scal_next(), and the others pay nothing. */
#define WALKS_BACKWARD (UINT64_C(1) << 63)

static uint64_t revision_of(const struct view *view) {
    return view->node != NULL ? node_revision(view->node) : 0;
}

scal_status scal_revision(const scal_container *container, uint64_t *revision) {
    struct view view;
    TRY(view_open(container, &view));
    /* An erase from a hashed kind moves nothing, so it shows only in the size. */
    *revision = revision_of(&view) ^ (uint64_t)view.size << (32 + NODE_VERSION_BITS);
    return SCAL_OK;
}

scal_status scal_iterate(const scal_container *container, scal_iterator *iterator) {
    struct view view;
    TRY(view_open(container, &view));
    *iterator =
        (scal_iterator){.private_end = SCAL_NO_INDEX, .private_version = revision_of(&view)};
    return SCAL_OK;
}

static scal_status find_range(const scal_container *container, const scal_value *from,
                              const scal_value *to, scal_iterator *iterator) {
    struct view view;
    struct span span;
    TRY(view_open_for(container, IS_SORTED, "range", &view));
    TRY(scal_iterate(container, iterator));
    if (from->type != SCAL_VALUE_NIL) {
        TRY(key_search(&view, from, SEARCH_LOWER, &span));
        iterator->private_next = span.position;
    }
    if (to->type != SCAL_VALUE_NIL) {
        TRY(key_search(&view, to, SEARCH_UPPER, &span));
        iterator->private_end = span.position;
    }
    return SCAL_OK;
}

scal_status scal_range(const scal_container *container, scal_value from, scal_value to,
                       scal_iterator *iterator) {
    struct node *node = handle_node(container);
    struct guard guard = {0};
    TRY(node != NULL ? guard_key_ops(&guard, node, &from, &to) : SCAL_OK);
    return guard_end(&guard, find_range(container, &from, &to, iterator));
}

scal_status scal_reverse_range(const scal_container *container, scal_value from, scal_value to,
                               scal_iterator *iterator) {
    struct view view;
    TRY(view_open_for(container, IS_SORTED, "reverse_range", &view));
    TRY(scal_range(container, from, to, iterator));
    iterator->private_end = size_min(iterator->private_end, view.size);
    iterator->private_version |= WALKS_BACKWARD;
    return SCAL_OK;
}

scal_status scal_floor(const scal_container *container, scal_value key, scal_entry *entry) {
    struct view view;
    struct span after;
    TRY(view_open_for(container, IS_SORTED, "floor", &view));
    TRY(key_search(&view, &key, SEARCH_UPPER, &after));
    if (after.position == 0) {
        entry->key = entry->value = scal_nil();
        return SCAL_OK;
    }
    return view_read(&view, after.position - 1, entry);
}

static size_t after_erasure(size_t position, const struct erasure *erasure) {
    if (position == SCAL_NO_INDEX || position <= erasure->position) {
        return position;
    }
    return position - size_min(erasure->count, position - erasure->position);
}

/* Carries an iterator over a change, if that was one erase of neighbours from a sorted kind. */
static scal_status catch_up(const struct view *view, scal_iterator *iterator) {
    uint64_t known = iterator->private_version & ~WALKS_BACKWARD;
    if (view->node == NULL || view->size == 0 || known == revision_of(view)) {
        return SCAL_OK;
    }
    const struct erasure *erasure = view_is(view, IS_SORTED) ? &tree_of(view->node)->erasure : NULL;
    const uint64_t one_change = 1U << NODE_VERSION_BITS;
    if (erasure == NULL || erasure->count == 0 || erasure->revision_before != known ||
        revision_of(view) != known + one_change) {
        return FAIL(SCAL_MODIFIED, "this %s changed during the loop",
                    scal_kind_name(view_kind(view)));
    }
    iterator->private_next = after_erasure(iterator->private_next, erasure);
    iterator->private_end = after_erasure(iterator->private_end, erasure);
    iterator->private_version += one_change;
    return SCAL_OK;
}

static scal_status step_back(const struct view *view, scal_iterator *iterator, scal_entry *entry) {
    if (iterator->private_end <= iterator->private_next || iterator->private_end > view->size) {
        entry->key = entry->value = scal_nil();
        return SCAL_OK;
    }
    return view_read(view, --iterator->private_end, entry);
}

scal_status scal_next(const scal_container *container, scal_iterator *iterator, scal_entry *entry) {
    struct view view;
    TRY(view_open(container, &view));
    if (UNLIKELY(revision_of(&view) != iterator->private_version)) {
        TRY(catch_up(&view, iterator));
        if ((iterator->private_version & WALKS_BACKWARD) != 0 && view_is(&view, IS_SORTED)) {
            return step_back(&view, iterator, entry);
        }
    }
    size_t position = view_seek(&view, iterator->private_next);
    if (position >= iterator->private_end) {
        entry->key = entry->value = scal_nil();
        return SCAL_OK;
    }
    iterator->private_next = position + 1;
    return view_read(&view, position, entry);
}
