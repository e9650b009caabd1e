/* Removing the elements that pass a condition. All are found before the first is dropped, and
 * dropping cannot fail. The others keep their nodes, so handles to them stay good. */
#include "containers/engines/array.h"
#include "containers/engines/priority.h"
#include "query/evaluation/scan.h"

/* Moves each run of elements that stay down over the gaps before it. */
static void close_gaps(struct node *node, const struct position_list *gone) {
    scal_packing packing = forms[node->form].packing;
    char *data = node_is(node, HAS_SLOT_ARRAY) ? (char *)array_slots(node) : NULL;
    data = packing != SCAL_UNPACKED ? array_data(node) : data;
    size_t width = packing_width(packing);
    size_t size = node_size(node);
    for (size_t gaps = 1; gaps <= gone->count; gaps++) {
        size_t from = gone->positions[gaps - 1] + 1;
        size_t to = gaps != gone->count ? gone->positions[gaps] : size;
        if (data != NULL) {
            memmove(data + (from - gaps) * width, data + from * width, (to - from) * width);
        }
        for (; data == NULL && from < to; from++) {
            struct entry entry;
            node_engine(node)->at(node, from, &entry);
            (void)node_exchange(node, from - gaps, *entry.value);
        }
    }
}

/* For the engines in which erasing one element shifts the others. */
static void remove_by_shifting(struct node *node, const struct position_list *gone) {
    const struct slot filler = slot_of_integer(0);
    bool has_slots = !node_engine(node)->is_packed;
    for (size_t index = 0; has_slots && index < gone->count; index++) {
        slot_drop(node_exchange(node, gone->positions[index], filler), node_allocator(node));
    }
    close_gaps(node, gone);
    for (size_t index = 0; index < gone->count; index++) {
        /* What is left at the end is a second copy of a slot that moved, and is not dropped. */
        node_engine(node)->erase(node, node_size(node) - 1);
    }
}

/* The elements that stay are put in order aside, because a comparison can fail. */
static scal_status remove_by_priority(struct scan *scan, struct node *node,
                                      const struct position_list *gone) {
    size_t size = node_size(node);
    size_t kept = size - gone->count;
    struct slot *slots = scratch_take(&scan->lasting, size, sizeof *slots);
    if (slots == NULL) {
        return SCAL_NO_MEMORY;
    }
    for (size_t position = 0, passed = 0; position < size; position++) {
        struct entry entry;
        node_engine(node)->at(node, position, &entry);
        bool is_gone = passed < gone->count && gone->positions[passed] == position;
        slots[is_gone ? kept + passed++ : position - passed] = *entry.value;
    }
    struct array body = {.body = {.size = kept}, .data = slots, .capacity = kept};
    struct node aside = node_temporary(node_allocator(node), FORM_PRIORITY_QUEUE);
    aside.body = &body.body;
    aside.key_ops = node_key_ops(node);
    TRY(node_calls_back(node) ? scan_take_care(scan) : SCAL_OK);
    TRY(priority_arrange(&aside));
    scan_end_care(scan);
    for (size_t position = 0; position < size; position++) {
        (void)node_exchange(node, position, slots[position]);
    }
    node_truncate(node, kept);
    return SCAL_OK;
}

static scal_status remove_from(struct scan *scan, struct node *node,
                               const struct position_list *gone) {
    if (node_is(node, IS_PRIORITIZED)) {
        TRY(remove_by_priority(scan, node, gone));
    } else if (node_is(node, IS_KEYED) || node_engine(node) == &list_engine) {
        /* From the back, so that the positions still to come stay as they are. */
        for (size_t index = gone->count; index-- > 0;) {
            node_erase(node, gone->positions[index]);
        }
    } else {
        remove_by_shifting(node, gone);
    }
    /* In the hashed kinds an erase moves nothing, so iterators need not know of it. */
    if (!node_is(node, IS_HASHED)) {
        node_note_change(node);
    }
    node_release_if_empty(node);
    return SCAL_OK;
}

static scal_status remove_passing(struct scan *scan, const scal_query_expression *condition,
                                  size_t *count) {
    struct position_list gone;
    TRY(scan_add_condition(scan, condition));
    for (size_t index = 0; index < scan->part_count; index++) {
        struct node *node = NULL;
        TRY(handle_writable(&scan->parts[index].handle, &node));
        TRY(node_is(node, IS_FIXED_LENGTH) ? kind_refuses(node_kind(node), "remove") : SCAL_OK);
    }
    TRY(scan_select(scan, &gone));
    for (size_t index = 0; gone.count != 0 && index < scan->part_count; index++) {
        /* One sequence may be two of the columns, and has then been shortened already. */
        struct node *node = handle_node(&scan->parts[index].handle);
        TRY(node_size(node) == scan->size ? remove_from(scan, node, &gone) : SCAL_OK);
    }
    if (count != NULL) {
        *count = gone.count;
    }
    return SCAL_OK;
}

scal_status scal_query_remove(scal_query_source source, scal_query_expression condition,
                              const scal_query_options *options, size_t *count) {
    struct scan scan;
    scal_status status = scan_begin(&scan, &source, options);
    return scan_end(&scan, status == SCAL_OK ? remove_passing(&scan, &condition, count) : status,
                    NULL);
}
