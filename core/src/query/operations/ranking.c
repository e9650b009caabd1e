#include "query/operations/ranking.h"

#include "containers/reading/order.h"
#include "query/evaluation/operators.h"
#include "values/number.h"

struct lanes lanes_without_absent(struct scan *scan, const struct lanes *lanes,
                                  struct selection *present) {
    const struct lanes all = *lanes;
    size_t count = scan->selection.count;
    if ((all.tags & (NILS | POINTERS)) == 0) {
        *present = (struct selection){scan->all_rows, count};
        return all;
    }
    const struct lane_buffer out = scan->spare;
    uint16_t *picked = scan->picked;
    size_t found = 0;
    unsigned tags = 0;
    for (size_t index = 0; index < count; index++) {
        struct lane lane = lane_at(&all, index);
        unsigned is_present = !lane_is_absent(lane);
        tags |= lane_put(out, found, lane) & (0 - is_present);
        picked[found] = (uint16_t)index;
        found += is_present;
    }
    *present = (struct selection){picked, found};
    struct lanes rest = lanes_in(out, tags);
    rest.text = all.text;
    return rest;
}

scal_status lane_order_slowly(const struct lane *lane, const struct lane *other,
                              const scal_string *text, int *order) {
    scal_value values[2];
    lane_read(lane, &values[0]);
    lane_read(other, &values[1]);
    if (value_is_number(&values[0]) && value_is_number(&values[1])) {
        *order = number_compare(&values[0], &values[1]);
    } else if (values[0].type == SCAL_VALUE_STRING && values[1].type == SCAL_VALUE_STRING) {
        *order = strings_compare(values[0].as.string, values[1].as.string);
    } else if (value_is_number(&values[0]) || values[0].type == SCAL_VALUE_STRING) {
        return FAIL(SCAL_BAD_ARGUMENT, "cannot compare %.*s, which is %s, with %s before it",
                    quoted_length(*text), text->bytes, operand_phrase(&values[0]),
                    operand_phrase(&values[1]));
    } else {
        return FAIL(SCAL_BAD_ARGUMENT, "only numbers and strings have an order, but %.*s is %s",
                    quoted_length(*text), text->bytes, operand_phrase(&values[0]));
    }
    return SCAL_OK;
}
