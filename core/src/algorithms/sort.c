/* Sorting a sequence: finding its slots, and choosing the fastest way that suits them. */
#include "algorithms/sort.h"

#include "algorithms/kernels.h"
#include "containers/engines/array.h"
#include "containers/engines/list.h"
#include "containers/operations/sequence.h"

static bool is_by_value(const struct sorting *sorting) {
    return sorting->options->less == NULL && sorting->options->by.type == SCAL_VALUE_NIL &&
           sorting->field_count == 0;
}

scal_status sort_once(const struct sorting *sorting) {
    bool is_done = false;
    TRY(sorting->options->less == NULL ? sort_by_radix(sorting, &is_done) : SCAL_OK);
    return is_done ? SCAL_OK : sort_by_comparison(sorting);
}

static scal_status check_count(const struct sorting *sorting) {
    return sorting->count <= UINT32_MAX
               ? SCAL_OK
               : FAIL(SCAL_NO_MEMORY, "this sort takes at most %u elements", UINT32_MAX);
}

static scal_status sort_slots(const struct sorting *sorting) {
    if (sorting->order == NULL && is_by_value(sorting) && sort_number_slots(sorting)) {
        return SCAL_OK;
    }
    TRY(check_count(sorting));
    return sorting->field_count != 0 ? sort_by_fields(sorting) : sort_once(sorting);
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

/* Moves the links themselves, so that each cursor stays on its element. */
static scal_status sort_list(struct node *node, struct sorting *sorting) {
    TRY(check_count(sorting));
    size_t count = sorting->count;
    size_t bytes = size_product(count, sizeof(void *) + sizeof(struct slot) + sizeof(uint32_t));
    struct list_link **links = resource_allocate(sorting->resource, bytes);
    if (links == NULL) {
        return SCAL_NO_MEMORY;
    }
    sorting->slots = (struct slot *)(links + count);
    sorting->order = (uint32_t *)(sorting->slots + count);
    for (size_t position = 0; position < count; position++) {
        links[position] = list_link_at(node, position);
        sorting->slots[position] = links[position]->value;
    }
    scal_status status = sort_slots(sorting);
    for (size_t position = 0; status == SCAL_OK && position < count; position++) {
        list_move_link(node, NULL, node, links[sorting->order[position]]);
    }
    resource_free_scratch(sorting->resource, links, bytes);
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

static scal_status sort_node(struct node *node, struct sorting *sorting) {
    bool descending = sorting->options->descending;
    if (node_is(node, HAS_SLOT_ARRAY)) {
        sorting->slots = array_slots(node);
        return sort_slots(sorting);
    }
    if (is_by_value(sorting) && node->form == FORM_BITVECTOR) {
        sort_bits(array_data(node), sorting->count, descending);
        return SCAL_OK;
    }
    if (is_by_value(sorting) && node_engine(node) == &packed_engine &&
        sort_packed_numbers(array_data(node), sorting->count, forms[node->form].packing, descending,
                            sorting->resource)) {
        return SCAL_OK;
    }
    return node->form == FORM_LIST ? sort_list(node, sorting) : sort_a_copy(node, sorting);
}

static scal_status sort(const scal_container *container, const scal_sort_options *options,
                        const scal_sort_field *fields, size_t field_count) {
    struct edit edit;
    struct field_reader by;
    struct guard guard = {0};
    TRY(edit_begin(container, IS_SEQUENCE, "sort", &edit));
    if (node_size(edit.node) < 2) {
        return edit_end_in_place(&edit, SCAL_OK);
    }
    field_reader_start(&by, &options->by);
    struct sorting sorting = {
        .count = node_size(edit.node),
        .options = options,
        .by = &by,
        .fields = fields,
        .field_count = field_count,
        .resource = node_resource(edit.node),
    };
    scal_status status =
        options->less != NULL ? guard_enter(&guard, edit.node, &options->by, NULL) : SCAL_OK;
    return guard_end(&guard,
                     edit_end(&edit, status == SCAL_OK ? sort_node(edit.node, &sorting) : status));
}

static const scal_sort_options defaults;

scal_status scal_sort(const scal_container *container, const scal_sort_options *options) {
    return sort(container, options != NULL ? options : &defaults, NULL, 0);
}

scal_status scal_sort_by(const scal_container *container, const scal_sort_field *fields,
                         size_t count, const scal_sort_options *options) {
    scal_sort_options own = options != NULL ? *options : defaults;
    if (count == 0 || own.by.type != SCAL_VALUE_NIL) {
        return FAIL(SCAL_BAD_ARGUMENT, "a sort by fields needs at least one, and no other 'by'");
    }
    for (size_t index = 0; index < count; index++) {
        scal_value_type type = fields[index].key.type;
        if (type == SCAL_VALUE_NIL || type > SCAL_VALUE_POINTER) {
            return FAIL(SCAL_BAD_ARGUMENT, "a field to sort by is a string or a number, not %s",
                        value_with_article(&fields[index].key));
        }
    }
    if (count > 1) {
        return sort(container, &own, fields, count);
    }
    own.by = fields[0].key;
    own.descending = own.descending != fields[0].descending;
    return sort(container, &own, NULL, 0);
}
