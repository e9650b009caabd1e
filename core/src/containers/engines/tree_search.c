/* Finding a key in the tree. An inconsistent comparator gives wrong answers, never a wrong index.
 */
#include "containers/engines/tree.h"
#include "containers/order.h"

enum { CACHE_LINE = 64 };

/* Counts the keys of `page`, from `first` on, that come before the probe; with `upper`, also those
 * equal to it. */
static ALWAYS_INLINE scal_status count_before(const struct page *page, size_t first,
                                              const struct probe *probe, bool upper,
                                              size_t *count) {
    const struct slot *base = page->keys + first;
    for (size_t left = page->count - first; left != 0;) {
        size_t half = left / 2;
        bool is_before = false;
        TRY(probe_is_past(probe, &base[half], upper, &is_before));
        /* Both outcomes keep `half` keys, so that the loop needs no branch on the answer. */
        base += is_before ? left - half : 0;
        left = half;
    }
    *count = (size_t)(base - page->keys) - first;
    return SCAL_OK;
}

static scal_status descend(const struct tree *tree, const struct probe *probe, bool upper,
                           struct place *place) {
    struct page *page = tree->root;
    for (size_t level = tree->height;; level--) {
        size_t index = 0;
        TRY(count_before(page, level != 0, probe, upper, &index));
        place->pages[level] = page;
        place->indices[level] = (unsigned char)index;
        if (level == 0) {
            return SCAL_OK;
        }
        page = page_links(page)[index].page;
        /* One wait for the whole page, in place of one for each step of the search. */
        for (size_t offset = 0; offset < sizeof(struct slot) * 2 * PAGE_CAPACITY;
             offset += CACHE_LINE) {
            __builtin_prefetch((const void *)((uintptr_t)page + offset));
        }
    }
}

static size_t position_of(const struct tree *tree, const struct place *place) {
    size_t position = place->indices[0];
    for (size_t level = 1; level <= tree->height; level++) {
        for (size_t index = 0; index < place->indices[level]; index++) {
            position += page_links(place->pages[level])[index].size;
        }
    }
    return position;
}

static scal_status bound(const struct tree *tree, const struct probe *probe, bool upper,
                         struct place *place) {
    TRY(descend(tree, probe, upper, place));
    place->position = position_of(tree, place);
    return SCAL_OK;
}

/* An upper descent ends just after the key, and in its leaf. */
static scal_status find_last(struct node *node, const struct probe *probe, struct place *place) {
    TRY(descend(tree_of(node), probe, true, place));
    if (place->indices[0] != 0) {
        bool is_before = false;
        leaf_entry(node, place->pages[0], place->indices[0] - 1U, &place->entry);
        TRY(probe_is_past(probe, place->entry.key, false, &is_before));
        place->found = !is_before;
    }
    return SCAL_OK;
}

scal_status tree_search(struct node *node, const scal_value *key, enum search search,
                        struct place *place) {
    struct tree *tree = tree_of(node);
    place->found = false;
    place->position = 0;
    place->count = 0;
    if (tree == NULL) {
        return SCAL_OK;
    }
    struct probe probe = probe_make(key, node->rules);
    if (search == SEARCH_LOWER || search == SEARCH_UPPER) {
        return bound(tree, &probe, search == SEARCH_UPPER, place);
    }
    bool is_multi = node_is(node, IS_MULTI);
    bool adds = search == SEARCH_ADD || search == SEARCH_ADD_AND_POSITION;
    TRY(is_multi && adds ? descend(tree, &probe, true, place) : find_last(node, &probe, place));
    if (search == SEARCH_ADD || (search == SEARCH_FIRST && !is_multi)) {
        return SCAL_OK;
    }
    size_t last = position_of(tree, place) - place->found;
    place->count = place->found;
    if (place->found && is_multi) {
        TRY(bound(tree, &probe, false, place));
        size_t first = size_min(place->position, last);
        place->count = last - first + 1;
        tree_engine.at(node, first, &place->entry);
    }
    place->position = last;
    return SCAL_OK;
}
