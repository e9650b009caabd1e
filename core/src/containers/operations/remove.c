/* Removing from a sequence without shifting its tail once for each element. */
#include "containers/engines/array.h"
#include "containers/engines/list.h"
#include "containers/operations/refusal.h"
#include "containers/operations/sequence.h"
#include "scal/sequence.h"

static struct slot slot_at(struct node *node, size_t position) {
    struct entry entry;
    node_engine(node)->at(node, position, &entry);
    return *entry.value;
}

static void swap_elements(struct node *node, size_t left, size_t right) {
    node_exchange(node, left, node_exchange(node, right, slot_at(node, left)));
}

scal_status scal_swap_remove(const scal_container *container, size_t index) {
    struct edit edit;
    TRY(edit_begin_resizing(container, IS_SEQUENCE, "swap_remove", &edit));
    struct node *node = edit.node;
    if (index >= node_size(node)) {
        return edit_end(&edit, refuse_index(node, index));
    }
    size_t last = node_size(node) - 1;
    if (index != last && node_engine(node) == &list_engine) {
        /* The link itself moves, so that a cursor follows its element. */
        struct list_link *place = list_link_at(node, index);
        list_move_link(node, place, node, list_link_at(node, last));
        node_erase(node, index + 1);
    } else {
        swap_elements(node, index, last);
        node_erase(node, last);
    }
    return edit_end_removal(&edit);
}

/* Each of the three removes the elements from `from` up to `to`. */

static void remove_numbers(struct node *node, size_t from, size_t to) {
    size_t width = packing_width(forms[node->form].packing);
    size_t size = node_size(node);
    char *data = array_data(node);
    memmove(data + from * width, data + to * width, (size - to) * width);
    array_set_size(node, size - (to - from));
}

static void remove_one_by_one(struct node *node, size_t from, size_t to) {
    for (size_t left = to - from; left != 0; left--) {
        node_erase(node, from);
    }
}

/* Swaps them to an end, where erasing is cheap. */
static void remove_at_an_end(struct node *node, size_t from, size_t to) {
    size_t size = node_size(node);
    size_t count = to - from;
    if (node_is(node, IS_DOUBLE_ENDED) && from < size - to) {
        for (size_t position = from; position-- > 0;) {
            swap_elements(node, position, position + count);
        }
        remove_one_by_one(node, 0, count);
        return;
    }
    for (size_t position = to; position < size; position++) {
        swap_elements(node, position - count, position);
    }
    node_truncate(node, size - count);
}

scal_status scal_remove_range(const scal_container *container, size_t from, size_t to,
                              size_t *count) {
    /* Up to this many moves of a whole tail take less time than one swap for each element. */
    enum { FEW = 16 };
    struct edit edit;
    TRY(edit_begin_resizing(container, IS_SEQUENCE, "erase_range", &edit));
    struct node *node = edit.node;
    to = size_min(to, node_size(node));
    from = size_min(from, to);
    if (count != NULL) {
        *count = to - from;
    }
    if (from != to && forms[node->form].packing != SCAL_UNPACKED) {
        remove_numbers(node, from, to);
    } else if (node_engine(node) == &list_engine ||
               (to - from <= FEW && node_engine(node) != &deque_engine) || to - from <= 1) {
        remove_one_by_one(node, from, to);
    } else {
        remove_at_an_end(node, from, to);
    }
    return edit_end_removal(&edit);
}
