/* Finding a key in the tree. An inconsistent comparator gives wrong answers, never a wrong index.
 */
#include "containers/engines/tree.h"
#include "containers/order.h"
#include "support/hints.h"

/* Each count_* function counts the keys that come before the probe; with `upper`, also those equal
 * to it. */

static NOINLINE scal_status count_any(const struct slot *keys, size_t size,
                                      const struct probe *probe, bool upper, size_t *count) {
    size_t low = 0;
    while (low < size) {
        size_t middle = low + (size - low) / 2;
        bool is_before = false;
        TRY(probe_is_past(probe, &keys[middle], upper, &is_before));
        if (is_before) {
            low = middle + 1;
        } else {
            size = middle;
        }
    }
    *count = low;
    return SCAL_OK;
}

/* For a number among numbers of its own type: always the same steps, and no branch to mispredict.
 * Returns SCAL_NO_INDEX if it met any other key. */
static ALWAYS_INLINE size_t count_numbers(const struct slot *keys, size_t size, struct slot number,
                                          enum tag tag, bool upper) {
    static const unsigned char steps[] = {16, 8, 4, 2, 1, 1};
    _Static_assert(PAGE_CAPACITY == 32, "the steps add up to a page");
    size_t count = 0;
    uint32_t other_tags = 0;
    for (size_t step = 0; step < COUNT_OF(steps); step++) {
        size_t tried = size_min(count + steps[step], size);
        const struct slot *key = &keys[tried - 1];
        bool is_before = upper ? !numbers_less(&number, key, tag) : numbers_less(key, &number, tag);
        other_tags |= key->tail ^ number.tail;
        count = UNPREDICTABLE(is_before) ? tried : count;
    }
    return other_tags == 0 ? count : SCAL_NO_INDEX;
}

/* `tag` is that of a number which can be compared directly, or else TAG_NIL. */
static ALWAYS_INLINE scal_status descend_as(const struct tree *tree, const struct probe *probe,
                                            enum tag tag, bool upper, struct place *place) {
    struct page *page = tree->root;
    for (size_t level = tree->height;; level--) {
        const struct slot *keys = page->keys + (level != 0);
        size_t size = page->count - (level != 0);
        size_t index = tag != TAG_NIL && size != 0
                           ? count_numbers(keys, size, probe->number, tag, upper)
                           : SCAL_NO_INDEX;
        if (index == SCAL_NO_INDEX) {
            size_t count = 0;
            TRY(count_any(keys, size, probe, upper, &count));
            index = count;
        }
        place->pages[level] = page;
        place->indices[level] = (unsigned char)index;
        if (level == 0) {
            return SCAL_OK;
        }
        page = page_links(page)[index].page;
        /* One wait for the whole page, in place of one for each step of the search. */
        if (level == 1) {
            prefetch_bytes(page, PAGE_CAPACITY * (2 * sizeof(struct slot)));
        } else if (level == 2) {
            prefetch_bytes(page, PAGE_CAPACITY * (sizeof(struct slot) + sizeof(struct link)));
        }
    }
}

static ALWAYS_INLINE scal_status descend(const struct tree *tree, const struct probe *probe,
                                         bool upper, struct place *place) {
    switch (slot_tag(&probe->number)) {
    case TAG_INTEGER: return descend_as(tree, probe, TAG_INTEGER, upper, place);
    case TAG_FLOAT: return descend_as(tree, probe, TAG_FLOAT, upper, place);
    default: return descend_as(tree, probe, TAG_NIL, upper, place);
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
