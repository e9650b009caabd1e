/* Packing a tree that erases have thinned out into fewer pages. */
#include "containers/engines/tree_page.h"

/* Fills each child of a branch from its right neighbours, and frees those that become empty. */
static void fill_children(struct node *node, struct page *branch, size_t level) {
    struct link *links = page_links(branch);
    for (size_t index = 0; index + 1 < branch->count;) {
        struct page *left = links[index].page;
        struct page *right = links[index + 1].page;
        pages_divide(left, right, size_min(left->count + right->count, PAGE_CAPACITY),
                     payload_width(node, level - 1));
        links[index] = link_to(left, level - 1);
        if (right->count == 0) {
            branch_remove(node, branch, index + 1, level);
        } else {
            links[++index] = link_to(right, level - 1);
            page_set_key(branch, index, right->keys[0]);
        }
    }
}

/* The first filling makes more of the grandchildren neighbours; the second uses the links that
 * packing them has freed. */
static void pack_branch(struct node *node, struct page *branch, size_t level) {
    fill_children(node, branch, level);
    if (level > 1) {
        for (size_t index = 0; index < branch->count; index++) {
            pack_branch(node, page_links(branch)[index].page, level - 1);
        }
        fill_children(node, branch, level);
    }
}

scal_status tree_shrink(struct node *node) {
    struct tree *tree = tree_of(node);
    /* An arena takes no page back, and the tree can still use the room in them. */
    if (node_resource(node)->is_monotonic) {
        return SCAL_OK;
    }
    /* A root that has been lowered may bring pages together that were apart. */
    for (size_t height = 0; tree->height != 0 && tree->height != height;) {
        height = tree->height;
        pack_branch(node, tree->root, height);
        tree_lower_root(node);
    }
    tree->finger = NULL;
    ASSERT(link_to(tree->root, tree->height).size == tree->body.size);
    size_t capacity = SMALLEST_LEAF;
    while (capacity < tree->body.size && capacity < PAGE_CAPACITY) {
        capacity *= 2;
    }
    return tree->height == 0 && capacity < tree->root->capacity
               ? tree_replace_root_leaf(node, capacity)
               : SCAL_OK;
}
