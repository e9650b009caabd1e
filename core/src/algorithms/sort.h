/* The three ways to sort, fastest first. Each is stable, and changes nothing unless it succeeds. */
#ifndef SCAL_SORT_H
#define SCAL_SORT_H

#include "containers/reading/field.h"
#include "scal/algorithm.h"

struct sorting {
    struct slot *slots;
    size_t count;
    const scal_sort_options *options;
    struct field_reader *by;       /* reads options->by, unless that is nil */
    const scal_sort_field *fields; /* of a sort by several; each in turn becomes options->by */
    size_t field_count;
    scal_resource *resource; /* for scratch memory */
    uint32_t *order; /* if not NULL, gets the positions in their new order, and no slot moves */
};

/* In place, for numbers of one type whose equals cannot be told apart. Both return false for any
 * other input, and never fail: they make do with the scratch memory that they can get. */
bool sort_packed_numbers(void *data, size_t count, scal_packing packing, bool descending,
                         scal_resource *resource);
bool sort_number_slots(const struct sorting *sorting); /* ignores `order` */

/* The other two take at most UINT32_MAX slots. */

/* By radix, for keys that are all numbers or all strings. `is_done` stays false for other keys, and
 * when the scratch memory is refused. */
scal_status sort_by_radix(const struct sorting *sorting, bool *is_done);

scal_status sort_by_comparison(const struct sorting *sorting);

/* Sorts by one value or field, in the fastest of those ways that suits the slots. */
scal_status sort_once(const struct sorting *sorting);

/* Sorts by each of `fields`, the first of them first. */
scal_status sort_by_fields(const struct sorting *sorting);

/* Reads what the element at `position` is sorted by. */
scal_status sort_key(const struct sorting *sorting, size_t position, scal_value *key);

/* Sorts `count` positions by comparing their keys. `spare` has room for half as many. */
scal_status sort_positions(const struct sorting *sorting, uint32_t *positions, uint32_t *spare,
                           size_t count);

#endif
