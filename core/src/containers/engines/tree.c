/* The tree's shape: finding by position, splitting and merging. */
#include "containers/engines/tree_page.h"

enum { MERGED_MAX = PAGE_CAPACITY * 3 / 4, ROOM_WORTH_SHARING = 4 };

/* Fills the path to `position`, which may be the size. */
static void path_to(const struct tree *tree, size_t position, struct place *place) {
    ASSERT(position <= tree->body.size);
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
    ASSERT(position <= page->count);
    place->pages[0] = page;
    place->indices[0] = (unsigned char)position;
}

void tree_at(struct node *node, size_t position, struct entry *entry) {
    struct tree *tree = tree_of(node);
    if (tree->finger == NULL || position - tree->finger_position >= tree->finger->count) {
        struct place place;
        path_to(tree, position, &place);
        tree->finger = place.pages[0];
        tree->finger_position = position - place.indices[0];
    }
    leaf_entry(node, tree->finger, position - tree->finger_position, entry);
}

scal_status tree_replace_root_leaf(struct node *node, size_t capacity) {
    struct page *old = node->body != NULL ? tree_of(node)->root : NULL;
    struct page *leaf = page_create(node, 0, capacity);
    if (leaf == NULL) {
        return SCAL_NO_MEMORY;
    }
    if (node_ensure_body(node, sizeof(struct tree)) != SCAL_OK) {
        page_free(node, leaf, 0);
        return SCAL_NO_MEMORY;
    }
    if (old != NULL) {
        pages_divide(leaf, old, old->count, payload_width(node, 0));
        page_free(node, old, 0);
    } else {
        page_settle(leaf, 0);
    }
    tree_of(node)->root = leaf;
    tree_of(node)->finger = NULL;
    return SCAL_OK;
}

/* Allocates a page for each full one from the leaf up, and a root if that is full too, so that the
 * insert itself cannot fail. */
static scal_status allocate_splits(struct node *node, const struct place *place, size_t height,
                                   struct page **spares, size_t *splits) {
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

static void insert_on_path(struct node *node, struct place *place, size_t height,
                           struct page **spares, size_t splits, struct slot key,
                           struct slot value) {
    struct tree *tree = tree_of(node);
    /* Keys that come in order leave full pages behind them. */
    size_t kept = splits != 0 && is_at_end(tree, place) ? PAGE_CAPACITY : PAGE_CAPACITY / 2;
    const void *payload = &value;
    struct link right;
    for (size_t level = 0; level <= height; level++) {
        struct page *page = place->pages[level];
        size_t index = place->indices[level];
        size_t width = payload_width(node, level);
        if (level != 0) {
            struct link *link = &page_links(page)[index];
            page_set_key(page, index++, link->page->keys[0]);
            link->size += level > splits ? 1 : 1 - right.size;
        }
        if (level < splits) {
            pages_divide(page, spares[level], kept, width);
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
    if (splits > height) {
        struct link left = link_to(tree->root, height);
        tree->root = spares[height + 1];
        tree->height = height + 1;
        page_settle(tree->root, 0);
        page_insert(tree->root, 0, left.page->keys[0], &left, sizeof left);
        page_insert(tree->root, 1, key, payload, sizeof left);
    }
}

/* Evens a full leaf out with a neighbour that has room, and mends the path. Random keys fill the
 * leaves to four fifths that way, and to two thirds by splits alone. */
static void share_leaf(struct node *node, struct place *place) {
    struct page *branch = place->pages[1];
    struct link *links = page_links(branch);
    size_t own = place->indices[1];
    bool has_right = own + 1 < branch->count;
    size_t first = own - (own != 0 && (!has_right || links[own - 1].size < links[own + 1].size));
    if (first + 1 == branch->count ||
        links[first].size + links[first + 1].size > 2 * PAGE_CAPACITY - ROOM_WORTH_SHARING) {
        return;
    }
    size_t index = place->indices[0] + (first != own ? links[first].size : 0);
    size_t total = links[first].size + links[first + 1].size;
    pages_divide(links[first].page, links[first + 1].page, total / 2, payload_width(node, 0));
    page_set_key(branch, first + 1, links[first + 1].page->keys[0]);
    links[first].size = total / 2;
    links[first + 1].size = total - total / 2;
    bool goes_right = index > total / 2;
    place->pages[0] = links[first + goes_right].page;
    place->indices[0] = (unsigned char)(goes_right ? index - total / 2 : index);
    place->indices[1] = (unsigned char)(first + goes_right);
}

static NOINLINE scal_status insert_anywhere(struct node *node, struct place *place, struct slot key,
                                            struct slot value) {
    struct page *spares[TREE_MAX_HEIGHT];
    size_t splits = 0;
    size_t height = tree_of(node)->height;
    if (place->pages[0]->count == PAGE_CAPACITY && height != 0) {
        share_leaf(node, place);
    }
    TRY(allocate_splits(node, place, height, spares, &splits));
    insert_on_path(node, place, height, spares, splits, key, value);
    return SCAL_OK;
}

/* For a leaf that has room and keeps its least key, so that the branches only count. */
static void insert_in_leaf(struct node *node, struct place *place, struct slot key,
                           struct slot value) {
    for (size_t level = tree_of(node)->height; level != 0; level--) {
        page_links(place->pages[level])[place->indices[level]].size++;
    }
    page_insert(place->pages[0], place->indices[0], key, &value, payload_width(node, 0));
    leaf_entry(node, place->pages[0], place->indices[0], &place->entry);
}

static scal_status tree_add(struct node *node, struct place *place, struct slot key,
                            struct slot value) {
    struct place at_end;
    struct page *root = node->body != NULL ? tree_of(node)->root : NULL;
    if (root == NULL || (root->count == root->capacity && root->count < PAGE_CAPACITY)) {
        TRY(tree_replace_root_leaf(node, root != NULL ? root->capacity * 2 : SMALLEST_LEAF));
        if (place != NULL) {
            path_to(tree_of(node), root != NULL ? place->indices[0] : 0, place);
        }
    }
    struct tree *tree = tree_of(node);
    if (place == NULL) {
        place = &at_end;
        path_to(tree, tree->body.size, place);
    }
    if (LIKELY(place->pages[0]->count != PAGE_CAPACITY && place->indices[0] != 0)) {
        insert_in_leaf(node, place, key, value);
    } else {
        TRY(insert_anywhere(node, place, key, value));
    }
    tree->body.size++;
    ASSERT(link_to(tree->root, tree->height).size == tree->body.size);
    tree->finger = NULL;
    node_adopt(node, &key);
    node_adopt(node, &value);
    return SCAL_OK;
}

void branch_remove(struct node *node, struct page *branch, size_t index, size_t level) {
    page_free(node, page_links(branch)[index].page, level - 1);
    page_remove(branch, index, sizeof(struct link));
}

/* Joins the children at `index` and the next, if together they leave room to grow. */
static bool try_merge(struct node *node, struct page *branch, size_t index, size_t level) {
    struct link *links = page_links(branch);
    if (index + 1 >= branch->count ||
        links[index].page->count + links[index + 1].page->count > MERGED_MAX) {
        return false;
    }
    pages_divide(links[index].page, links[index + 1].page,
                 links[index].page->count + links[index + 1].page->count,
                 payload_width(node, level - 1));
    links[index].size += links[index + 1].size;
    branch_remove(node, branch, index + 1, level);
    return true;
}

void tree_lower_root(struct node *node) {
    struct tree *tree = tree_of(node);
    while (tree->height != 0 && tree->root->count == 1) {
        struct page *root = tree->root;
        tree->root = page_links(root)[0].page;
        page_free(node, root, tree->height--);
    }
}

static void tree_erase(struct node *node, size_t position) {
    struct tree *tree = tree_of(node);
    struct place place;
    path_to(tree, position, &place);
    struct page *child = place.pages[0];
    page_remove(child, place.indices[0], payload_width(node, 0));
    for (size_t level = 1; level <= tree->height; level++) {
        struct page *branch = place.pages[level];
        size_t index = place.indices[level];
        page_links(branch)[index].size--;
        ASSERT(page_links(branch)[index].size == link_to(child, level - 1).size);
        if (child->count == 0) {
            branch_remove(node, branch, index, level);
        } else {
            page_set_key(branch, index, child->keys[0]);
            if (child->count < PAGE_CAPACITY / 2 && !try_merge(node, branch, index, level) &&
                index != 0) {
                try_merge(node, branch, index - 1, level);
            }
        }
        child = branch;
    }
    tree_lower_root(node);
    tree->body.size--;
    ASSERT(link_to(tree->root, tree->height).size == tree->body.size);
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

static size_t bytes_of_pages(const struct node *node, struct page *page, size_t level) {
    size_t bytes = page_bytes(page->capacity, payload_width(node, level));
    for (size_t index = 0; level != 0 && index < page->count; index++) {
        bytes += bytes_of_pages(node, page_links(page)[index].page, level - 1);
    }
    return bytes;
}

static size_t tree_bytes(const struct node *node) {
    const struct tree *tree = tree_of(node);
    return sizeof *tree + bytes_of_pages(node, tree->root, tree->height);
}

const struct engine tree_engine = {
    .at = tree_at,
    .erase = tree_erase,
    .release = tree_release,
    .bytes = tree_bytes,
    .search = tree_search,
    .add = tree_add,
    .shrink = tree_shrink,
};
