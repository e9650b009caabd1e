/* Sorting a sequence: a merge sort over a copy of its slots, written back only on a success. */
#include "containers/order.h"
#include "containers/sequence.h"
#include "scal/algorithm.h"
#include "scal/keyed.h"

static scal_status sort_key(const scal_sort_options *options, const struct slot *slot,
                            scal_value *key) {
    slot_read(slot, key);
    if (options->by.type == SCAL_VALUE_NIL) {
        return SCAL_OK;
    }
    if (key->type != SCAL_VALUE_CONTAINER) {
        return FAIL(SCAL_BAD_ARGUMENT, "sorting by a field needs containers, not %s",
                    value_with_article(key));
    }
    scal_container element = key->as.container;
    struct node *node = handle_node(&element);
    if (node != NULL && node_calls_back(node)) {
        return FAIL(SCAL_BAD_ARGUMENT, "cannot sort by a field of %s that has callbacks",
                    kind_with_article(node_kind(node)));
    }
    TRY(scal_get(&element, options->by, key));
    return key->type != SCAL_VALUE_NIL
               ? SCAL_OK
               : FAIL(SCAL_BAD_ARGUMENT, "an element lacks the field that 'by' names");
}

static scal_status comes_before(const scal_sort_options *options, const struct slot *left,
                                const struct slot *right, bool *is_before) {
    scal_value low;
    scal_value high;
    TRY(sort_key(options, options->descending ? right : left, &low));
    TRY(sort_key(options, options->descending ? left : right, &high));
    return options->less != NULL ? options->less(options->state, &low, &high, is_before)
                                 : order_less(NULL, &low, &high, is_before);
}

static scal_status merge_sort(const scal_sort_options *options, struct slot *slots,
                              struct slot *spare, size_t count) {
    if (count < 2) {
        return SCAL_OK;
    }
    size_t half = count / 2;
    TRY(merge_sort(options, slots, spare, half));
    TRY(merge_sort(options, slots + half, spare, count - half));
    memcpy(spare, slots, half * sizeof *slots);
    for (size_t left = 0, right = half, filled = 0; left < half; filled++) {
        bool takes_right = false;
        if (right < count) {
            TRY(comes_before(options, &slots[right], &spare[left], &takes_right));
        }
        slots[filled] = takes_right ? slots[right++] : spare[left++];
    }
    return SCAL_OK;
}

static scal_status sort_node(struct node *node, const scal_sort_options *options) {
    size_t size = node_size(node);
    size_t bytes = size_product(size + size / 2, sizeof(struct slot));
    struct slot *slots = resource_allocate(node_resource(node), bytes);
    if (slots == NULL) {
        return SCAL_NO_MEMORY;
    }
    for (size_t position = 0; position < size; position++) {
        struct entry entry;
        node_engine(node)->at(node, position, &entry);
        slots[position] = *entry.value;
    }
    scal_status status = merge_sort(options, slots, slots + size, size);
    for (size_t position = 0; status == SCAL_OK && position < size; position++) {
        node_exchange(node, position, slots[position]);
    }
    resource_free_scratch(node_resource(node), slots, bytes);
    return status;
}

scal_status scal_sort(const scal_container *container, const scal_sort_options *options) {
    static const scal_sort_options defaults;
    options = options != NULL ? options : &defaults;
    struct edit edit;
    struct guard guard = {0};
    TRY(edit_begin(container, IS_SEQUENCE, "sort", &edit));
    if (node_size(edit.node) < 2) {
        return SCAL_OK;
    }
    TRY(options->less != NULL ? guard_enter(&guard, edit.node, &options->by, NULL) : SCAL_OK);
    return guard_end(&guard, edit_end(&edit, sort_node(edit.node, options)));
}
