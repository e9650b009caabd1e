/* Finding a key in the tree. An inconsistent comparator gives wrong answers, never a wrong index.
 */
#include "containers/engines/tree.h"
#include "containers/reading/order.h"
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

static ALWAYS_INLINE bool is_before(const struct slot *key, struct slot number, enum tag tag,
                                    bool upper) {
    if (!upper) {
        return numbers_less(key, &number, tag);
    }
    return tag == TAG_INTEGER ? slot_integer(key) <= slot_integer(&number)
                              : slot_float(key) <= slot_float(&number);
}

/* The last key that comes before `number`, or the first, in a page of numbers with `tag`. Always
 * the same steps, and no branch to mispredict. */
static ALWAYS_INLINE size_t last_before(const struct page *page, struct slot number, enum tag tag,
                                        bool upper) {
    const struct slot *key = page->keys;
    for (size_t step = PAGE_CAPACITY / 2; step != 0; step /= 2) {
        const struct slot *tried = key + step;
        COMPUTE_HERE(tried);
        key = UNPREDICTABLE(is_before(key + step, number, tag, upper)) ? tried : key;
        COMPUTE_HERE(key);
    }
    return (size_t)(key - page->keys);
}

/* One wait for a whole page, in place of one for each step of the search. */
static ALWAYS_INLINE struct page *step_down(struct page *branch, size_t index, size_t level) {
    ASSERT(index < branch->count);
    struct page *page = page_links(branch)[index].page;
    if (level == 1) {
        prefetch_bytes(page, PAGE_CAPACITY * (2 * sizeof(struct slot)));
    } else if (level == 2) {
        prefetch_bytes(page, PAGE_CAPACITY * (sizeof(struct slot) + sizeof(struct link)));
    }
    return page;
}

/* `tag` is that of a number which can be compared directly, or else TAG_NIL. */
static ALWAYS_INLINE scal_status descend_as(const struct tree *tree, const struct probe *probe,
                                            enum tag tag, bool upper, struct place *place) {
    struct page *page = tree->root;
    for (size_t level = tree->height;; level--) {
        size_t index = 0;
        if ((page->key_types & key_types_of(tag)) != 0) {
            index = last_before(page, probe->number, tag, upper);
            index += level == 0 && is_before(&page->keys[index], probe->number, tag, upper);
        } else {
            size_t count = 0;
            TRY(count_any(page->keys + (level != 0), page->count - (level != 0), probe, upper,
                          &count));
            index = count;
        }
        place->pages[level] = page;
        place->indices[level] = (unsigned char)index;
        if (level == 0) {
            return SCAL_OK;
        }
        page = step_down(page, index, level);
    }
}

bool tree_try_get_integer(const struct tree *tree, int64_t key, scal_value *result) {
    struct slot number = slot_of_integer(key);
    struct page *page = tree->root;
    for (size_t level = tree->height; key != UNUSED_KEY && (page->key_types & ALL_INTEGERS) != 0;
         level--) {
        size_t index = last_before(page, number, TAG_INTEGER, true);
        if (level != 0) {
            page = step_down(page, index, level);
        } else if (slot_integer(&page->keys[index]) == key) {
            slot_read(&page->keys[PAGE_CAPACITY + index], result);
            return true;
        } else {
            *result = scal_nil();
            return true;
        }
    }
    return false;
}

static ALWAYS_INLINE scal_status descend(const struct tree *tree, const struct probe *probe,
                                         bool upper, struct place *place) {
    switch (slot_integer(&probe->number) != UNUSED_KEY ? slot_tag(&probe->number) : TAG_NIL) {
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
    struct probe probe = probe_make(key, node->key_ops);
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
        tree_at(node, first, &place->entry);
    }
    place->position = last;
    return SCAL_OK;
}
