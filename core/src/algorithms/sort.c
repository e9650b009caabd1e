/* Sorting a sequence: finding its slots, and choosing the fastest way that suits them. */
#include "algorithms/sort.h"

#include "algorithms/kernels.h"
#include "containers/engines/array.h"
#include "containers/engines/list.h"
#include "containers/operations/sequence.h"

static bool is_by_value(const scal_sort_options *options) {
    return options->less == NULL && options->by.type == SCAL_VALUE_NIL;
}

static scal_status sort_slots(const struct sorting *sorting) {
    if (sorting->order == NULL && is_by_value(sorting->options) && sort_number_slots(sorting)) {
        return SCAL_OK;
    }
    if (sorting->count > UINT32_MAX) {
        return FAIL(SCAL_NO_MEMORY, "this sort takes at most %u elements", UINT32_MAX);
    }
    bool is_done = false;
    TRY(sorting->options->less == NULL ? sort_by_radix(sorting, &is_done) : SCAL_OK);
    return is_done ? SCAL_OK : sort_by_comparison(sorting);
}

/* For the engines that keep no array of slots. */
static scal_status sort_a_copy(struct node *node, struct sorting *sorting) {
    size_t bytes = size_product(sorting->count, sizeof(struct slot));
    sorting->slots = resource_allocate(sorting->resource, bytes);
    if (sorting->slots == NULL) {
        return SCAL_NO_MEMORY;
    }
    for (size_t position = 0; position < sorting->count; position++) {
        struct entry entry;
        node_engine(node)->at(node, position, &entry);
        sorting->slots[position] = *entry.value;
    }
    scal_status status = sort_slots(sorting);
    for (size_t position = 0; status == SCAL_OK && position < sorting->count; position++) {
        node_exchange(node, position, sorting->slots[position]);
    }
    resource_free_scratch(sorting->resource, sorting->slots, bytes);
    return status;
}

/* Relinks the items, so that each cursor stays on its element. */
static scal_status sort_list(struct node *node, struct sorting *sorting) {
    size_t count = sorting->count;
    size_t bytes = size_product(count, sizeof(void *) + sizeof(struct slot) + sizeof(uint32_t));
    struct item **items = resource_allocate(sorting->resource, bytes);
    if (items == NULL) {
        return SCAL_NO_MEMORY;
    }
    sorting->slots = (struct slot *)(items + count);
    sorting->order = (uint32_t *)(sorting->slots + count);
    for (size_t position = 0; position < count; position++) {
        items[position] = list_item_at(node, position);
        sorting->slots[position] = items[position]->value;
    }
    scal_status status = sort_slots(sorting);
    for (size_t position = 0; status == SCAL_OK && position < count; position++) {
        list_move_item(node, NULL, node, items[sorting->order[position]]);
    }
    resource_free_scratch(sorting->resource, items, bytes);
    return status;
}

static void sort_bits(uint64_t *words, size_t size, bool descending) {
    size_t set = count_set_bits(words, words_for_bits(size));
    size_t first = descending ? 0 : size - set;
    memset(words, 0, words_for_bits(size) * sizeof *words);
    for (size_t position = first; position < first + set; position++) {
        words[position / WORD_BITS] |= UINT64_C(1) << position % WORD_BITS;
    }
}

static scal_status sort_node(struct node *node, const scal_sort_options *options) {
    struct sorting sorting = {NULL, node_size(node), options, node_resource(node), NULL};
    if (node_engine(node) == &array_engine) {
        sorting.slots = array_slots(node);
        return sort_slots(&sorting);
    }
    if (is_by_value(options) && node->form == FORM_BITVECTOR) {
        sort_bits(array_data(node), sorting.count, options->descending);
        return SCAL_OK;
    }
    if (is_by_value(options) && node_engine(node) == &packed_engine &&
        sort_packed_numbers(array_data(node), sorting.count, forms[node->form].packing,
                            options->descending, sorting.resource)) {
        return SCAL_OK;
    }
    return node->form == FORM_LIST ? sort_list(node, &sorting) : sort_a_copy(node, &sorting);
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
