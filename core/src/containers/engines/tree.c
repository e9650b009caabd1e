/* The tree's pages: finding by position, splitting and merging. */
#include "containers/engines/tree.h"

enum { FIRST_CAPACITY = 2, MERGED_MAX = PAGE_CAPACITY * 3 / 4 };

/* The bytes that go with each key of a page at `level`. */
static size_t payload_width(const struct node *node, size_t level) {
    if (level != 0) {
        return sizeof(struct link);
    }
    return node_is(node, IS_MAP) ? sizeof(struct slot) : 0;
}

static char *payload_at(struct page *page, size_t width, size_t index) {
    return (char *)(page + 1) + page->capacity * sizeof(struct slot) + index * width;
}

static size_t page_bytes(size_t capacity, size_t width) {
    return sizeof(struct page) + capacity * (sizeof(struct slot) + width);
}

static struct page *page_create(struct node *node, size_t level, size_t capacity) {
    struct page *page =
        resource_allocate(node->allocator->outer, page_bytes(capacity, payload_width(node, level)));
    if (page != NULL) {
        page->count = 0;
        page->capacity = (uint32_t)capacity;
    }
    return page;
}

static void page_free(struct node *node, struct page *page, size_t level) {
    resource_free(node->allocator->outer, page,
                  page_bytes(page->capacity, payload_width(node, level)));
}

/* Copies the entries of `from`, from `start` to its end, to `index` in `to`. */
static void page_copy_tail(struct page *to, size_t index, struct page *from, size_t start,
                           size_t width) {
    size_t count = from->count - start;
    memmove(to->keys + index, from->keys + start, count * sizeof(struct slot));
    memmove(payload_at(to, width, index), payload_at(from, width, start), count * width);
    from->count = (uint32_t)start;
    to->count = (uint32_t)(index + count);
}

static void page_insert(struct page *page, size_t index, struct slot key, const void *payload,
                        size_t width) {
    page_copy_tail(page, index + 1, page, index, width);
    page->keys[index] = key;
    memcpy(payload_at(page, width, index), payload, width);
}

static struct link link_to(struct page *page, size_t level) {
    struct link link = {page, level == 0 ? page->count : 0};
    for (size_t index = 0; level != 0 && index < page->count; index++) {
        link.size += page_links(page)[index].size;
    }
    return link;
}

/* Fills the path to `position`, which may be the size. */
static void path_to(const struct tree *tree, size_t position, struct place *place) {
    struct page *page = tree->root;
    for (size_t level = tree->height; level != 0; level--) {
        const struct link *links = page_links(page);
        size_t index = 0;
        for (; index + 1 < page->count && position >= links[index].size; index++) {
            position -= links[index].size;
        }
        place->pages[level] = page;
        place->indices[level] = (unsigned char)index;
        page = links[index].page;
    }
    place->pages[0] = page;
    place->indices[0] = (unsigned char)position;
}

static void tree_at(struct node *node, size_t position, struct entry *entry) {
    struct tree *tree = tree_of(node);
    if (tree->finger == NULL || position - tree->finger_position >= tree->finger->count) {
        struct place place;
        path_to(tree, position, &place);
        tree->finger = place.pages[0];
        tree->finger_position = position - place.indices[0];
    }
    leaf_entry(node, tree->finger, position - tree->finger_position, entry);
}

/* Starts the tree, or doubles a root leaf that is not yet a whole page. */
static scal_status grow_root_leaf(struct node *node) {
    struct page *old = node->body != NULL ? tree_of(node)->root : NULL;
    struct page *leaf = page_create(node, 0, old != NULL ? old->capacity * 2 : FIRST_CAPACITY);
    if (leaf == NULL) {
        return SCAL_NO_MEMORY;
    }
    if (node_ensure_body(node, sizeof(struct tree)) != SCAL_OK) {
        page_free(node, leaf, 0);
        return SCAL_NO_MEMORY;
    }
    if (old != NULL) {
        page_copy_tail(leaf, 0, old, 0, payload_width(node, 0));
        page_free(node, old, 0);
    }
    tree_of(node)->root = leaf;
    return SCAL_OK;
}

/* Allocates a page for each full one from the leaf up, and a root if that is full too, so that the
 * insert itself cannot fail. */
static scal_status allocate_splits(struct node *node, const struct place *place,
                                   struct page **spares, size_t *splits) {
    size_t height = tree_of(node)->height;
    for (*splits = 0; *splits <= height && place->pages[*splits]->count == PAGE_CAPACITY;) {
        (*splits)++;
    }
    size_t needed = *splits + (*splits > height);
    if (needed > TREE_MAX_HEIGHT) {
        return FAIL(SCAL_NO_MEMORY, "this %s cannot grow further", scal_kind_name(node_kind(node)));
    }
    for (size_t level = 0; level < needed; level++) {
        spares[level] = page_create(node, level, PAGE_CAPACITY);
        if (spares[level] == NULL) {
            while (level-- > 0) {
                page_free(node, spares[level], level);
            }
            return SCAL_NO_MEMORY;
        }
    }
    return SCAL_OK;
}

static bool is_at_end(const struct tree *tree, const struct place *place) {
    for (size_t level = 0; level <= tree->height; level++) {
        if (place->indices[level] + (level != 0 ? 1U : 0U) != place->pages[level]->count) {
            return false;
        }
    }
    return true;
}

static void insert_on_path(struct node *node, struct place *place, struct page **spares,
                           size_t splits, struct slot key, struct slot value) {
    struct tree *tree = tree_of(node);
    /* Keys that come in order leave full pages behind them. */
    size_t kept = splits != 0 && is_at_end(tree, place) ? PAGE_CAPACITY : PAGE_CAPACITY / 2;
    const void *payload = &value;
    struct link right;
    for (size_t level = 0; level <= tree->height; level++) {
        struct page *page = place->pages[level];
        size_t index = place->indices[level];
        size_t width = payload_width(node, level);
        if (level != 0) {
            struct link *link = &page_links(page)[index];
            page->keys[index++] = link->page->keys[0];
            link->size += level > splits ? 1 : 1 - right.size;
        }
        if (level < splits) {
            page_copy_tail(spares[level], 0, page, kept, width);
            page = index < kept ? page : spares[level];
            index = index < kept ? index : index - kept;
        }
        if (level <= splits) {
            page_insert(page, index, key, payload, width);
        }
        if (level == 0) {
            leaf_entry(node, page, index, &place->entry);
        }
        if (level < splits) {
            right = link_to(spares[level], level);
            key = spares[level]->keys[0];
            payload = &right;
        }
    }
    if (splits > tree->height) {
        struct link left = link_to(tree->root, tree->height);
        tree->root = spares[++tree->height];
        page_insert(tree->root, 0, left.page->keys[0], &left, sizeof left);
        page_insert(tree->root, 1, key, payload, sizeof left);
    }
}

static scal_status tree_add(struct node *node, struct place *place, struct slot key,
                            struct slot value) {
    struct place at_end;
    struct page *root = node->body != NULL ? tree_of(node)->root : NULL;
    if (root == NULL || (root->count == root->capacity && root->count < PAGE_CAPACITY)) {
        TRY(grow_root_leaf(node));
        tree_of(node)->finger = NULL;
        if (place != NULL) {
            path_to(tree_of(node), root != NULL ? place->indices[0] : 0, place);
        }
    }
    struct tree *tree = tree_of(node);
    if (place == NULL) {
        place = &at_end;
        path_to(tree, tree->body.size, place);
    }
    struct page *spares[TREE_MAX_HEIGHT];
    size_t splits = 0;
    TRY(allocate_splits(node, place, spares, &splits));
    insert_on_path(node, place, spares, splits, key, value);
    tree->body.size++;
    tree->finger = NULL;
    node_adopt(node, &key);
    node_adopt(node, &value);
    return SCAL_OK;
}

static void branch_remove(struct node *node, struct page *branch, size_t index, size_t level) {
    page_free(node, page_links(branch)[index].page, level - 1);
    page_copy_tail(branch, index, branch, index + 1, sizeof(struct link));
}

/* Joins the children at `index` and the next, if together they leave room to grow. */
static bool try_merge(struct node *node, struct page *branch, size_t index, size_t level) {
    struct link *links = page_links(branch);
    if (index + 1 >= branch->count ||
        links[index].page->count + links[index + 1].page->count > MERGED_MAX) {
        return false;
    }
    page_copy_tail(links[index].page, links[index].page->count, links[index + 1].page, 0,
                   payload_width(node, level - 1));
    links[index].size += links[index + 1].size;
    branch_remove(node, branch, index + 1, level);
    return true;
}

static void tree_erase(struct node *node, size_t position) {
    struct tree *tree = tree_of(node);
    struct place place;
    path_to(tree, position, &place);
    struct page *child = place.pages[0];
    page_copy_tail(child, place.indices[0], child, place.indices[0] + 1U, payload_width(node, 0));
    for (size_t level = 1; level <= tree->height; level++) {
        struct page *branch = place.pages[level];
        size_t index = place.indices[level];
        page_links(branch)[index].size--;
        if (child->count == 0) {
            branch_remove(node, branch, index, level);
        } else {
            branch->keys[index] = child->keys[0];
            if (child->count < PAGE_CAPACITY / 2 && !try_merge(node, branch, index, level) &&
                index != 0) {
                try_merge(node, branch, index - 1, level);
            }
        }
        child = branch;
    }
    while (tree->height != 0 && tree->root->count == 1) {
        struct page *root = tree->root;
        tree->root = page_links(root)[0].page;
        page_free(node, root, tree->height--);
    }
    tree->body.size--;
    tree->finger = NULL;
}

static void free_pages(struct node *node, struct page *page, size_t level) {
    for (size_t index = 0; level != 0 && index < page->count; index++) {
        free_pages(node, page_links(page)[index].page, level - 1);
    }
    page_free(node, page, level);
}

static void tree_release(struct node *node) {
    struct tree *tree = tree_of(node);
    if (!node->allocator->outer->is_wiping) {
        free_pages(node, tree->root, tree->height);
        resource_free(node->allocator->outer, tree, sizeof *tree);
    }
}

const struct engine tree_engine = {
    .at = tree_at,
    .erase = tree_erase,
    .release = tree_release,
    .search = tree_search,
    .add = tree_add,
};
