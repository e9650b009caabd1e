#include "support/address_tree.h"

#include "support/support.h"

/* Rearranges a tree so that its root is the node at `address`, or else one next to that address. On
 * the way down, the nodes that are passed go to a tree of lower ones or a tree of higher ones. */
static struct address_node *splay(struct address_node *root, uintptr_t address) {
    struct address_node passed = {NULL, NULL};
    struct address_node **lower_end = &passed.lower;
    struct address_node **higher_end = &passed.higher;
    for (;;) {
        if (address < (uintptr_t)root && root->lower != NULL) {
            struct address_node *child = root->lower;
            if (address < (uintptr_t)child && child->lower != NULL) {
                root->lower = child->higher;
                child->higher = root;
                root = child;
            }
            *higher_end = root;
            higher_end = &root->lower;
            root = root->lower;
        } else if (address > (uintptr_t)root && root->higher != NULL) {
            struct address_node *child = root->higher;
            if (address > (uintptr_t)child && child->higher != NULL) {
                root->higher = child->lower;
                child->lower = root;
                root = child;
            }
            *lower_end = root;
            lower_end = &root->higher;
            root = root->higher;
        } else {
            break;
        }
    }
    *lower_end = root->lower;
    *higher_end = root->higher;
    *root = passed;
    return root;
}

struct address_node *address_tree_floor(struct address_node **root, uintptr_t address) {
    if (*root == NULL) {
        return NULL;
    }
    struct address_node *top = *root = splay(*root, address);
    if ((uintptr_t)top <= address) {
        return top;
    }
    if (top->lower == NULL) {
        return NULL;
    }
    *root = splay(top->lower, address);
    ASSERT((*root)->higher == NULL);
    (*root)->higher = top;
    top->lower = NULL;
    return *root;
}

void address_tree_insert(struct address_node **root, struct address_node *node) {
    struct address_node *below = address_tree_floor(root, (uintptr_t)node);
    ASSERT(below != node);
    if (below != NULL) {
        *node = (struct address_node){below, below->higher};
        below->higher = NULL;
    } else {
        *node = (struct address_node){NULL, *root};
    }
    *root = node;
}

void address_tree_remove(struct address_node **root, struct address_node *node) {
    *root = splay(*root, (uintptr_t)node);
    ASSERT(*root == node);
    if (node->lower == NULL) {
        *root = node->higher;
    } else {
        *root = splay(node->lower, (uintptr_t)node);
        (*root)->higher = node->higher;
    }
}

struct address_node *address_tree_pop(struct address_node **root) {
    struct address_node *highest = address_tree_floor(root, UINTPTR_MAX);
    if (highest != NULL) {
        *root = highest->lower;
    }
    return highest;
}
