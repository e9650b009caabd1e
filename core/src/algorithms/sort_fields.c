/* Sorting by several fields. Every sort is stable, so it is enough to sort by each field in turn,
 * from the last to the first, and each turn can be a radix sort. The turns work on a copy of the
 * slots, so that a failure in a later one leaves the sequence as it was. */
#include "algorithms/sort.h"

struct turn {
    struct sorting sorting;
    scal_sort_options options;
    struct field_reader by;
};

static void turn_begin(struct turn *turn, const struct sorting *sorting, size_t field) {
    turn->options = *sorting->options;
    turn->options.by = sorting->fields[field].key;
    turn->options.descending = sorting->options->descending != sorting->fields[field].descending;
    field_reader_start(&turn->by, &turn->options.by);
    turn->sorting = *sorting;
    turn->sorting.options = &turn->options;
    turn->sorting.by = &turn->by;
}

/* Before anything has moved, so that the error names the element by its own position. */
static scal_status check_fields(const struct sorting *sorting) {
    for (size_t field = 0; field + 1 < sorting->field_count; field++) {
        struct turn turn;
        turn_begin(&turn, sorting, field);
        for (size_t position = 0; position < sorting->count; position++) {
            scal_value key;
            TRY(sort_key(&turn.sorting, position, &key));
        }
    }
    return SCAL_OK;
}

/* `origins` tells where each slot of the copy came from, and `order` is room for a turn's result.
 */
static scal_status take_turns(const struct sorting *sorting, struct slot *copy, uint32_t *origins,
                              uint32_t *order) {
    size_t count = sorting->count;
    memcpy(copy, sorting->slots, count * sizeof *copy);
    for (size_t position = 0; position < count; position++) {
        origins[position] = (uint32_t)position;
    }
    for (size_t field = sorting->field_count; field-- > 0;) {
        struct turn turn;
        turn_begin(&turn, sorting, field);
        turn.sorting.slots = copy;
        turn.sorting.order = order;
        TRY(sort_once(&turn.sorting));
        for (size_t position = 0; position < count; position++) {
            order[position] = origins[order[position]];
            copy[position] = sorting->slots[order[position]];
        }
        memcpy(origins, order, count * sizeof *origins);
    }
    if (sorting->order != NULL) {
        memcpy(sorting->order, origins, count * sizeof *origins);
    } else {
        memcpy(sorting->slots, copy, count * sizeof *copy);
    }
    return SCAL_OK;
}

scal_status sort_by_fields(const struct sorting *sorting) {
    TRY(check_fields(sorting));
    size_t count = sorting->count;
    size_t bytes = size_product(count, sizeof(struct slot) + 2 * sizeof(uint32_t));
    struct slot *copy = resource_allocate(sorting->resource, bytes);
    if (copy == NULL) {
        return SCAL_NO_MEMORY;
    }
    uint32_t *origins = (uint32_t *)(copy + count);
    scal_status status = take_turns(sorting, copy, origins, origins + count);
    resource_free_scratch(sorting->resource, copy, bytes);
    return status;
}
