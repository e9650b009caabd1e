/* What the aggregates and `top` share: leaving out absent values, and ordering the others. */
#ifndef SCAL_QUERY_RANKING_H
#define SCAL_QUERY_RANKING_H

#include "query/evaluation/scan.h"

#include <math.h>

/* Gives the lanes that are neither nil nor null, and in `present` which lanes those were. Both are
 * good until the next call. */
struct lanes lanes_without_absent(struct scan *scan, const struct lanes *lanes,
                                  struct selection *present);

static ALWAYS_INLINE bool lane_is_nan(struct lane lane) {
    return lane.tail == tail_of(TAG_FLOAT) && isnan(lane_float(lane));
}

/* Takes no branch, since integers and floats may come in any order. */
static ALWAYS_INLINE double number_as_float(struct lane number) {
    uint64_t converted = float_as_word((double)lane_integer(number));
    uint64_t is_integer = 0 - (uint64_t)(number.tail == tail_of(TAG_INTEGER));
    return word_as_float(number.word ^ ((number.word ^ converted) & is_integer));
}

/* Whether both are numbers, and the first is not the greater. False means only that lane_order()
 * must be asked. Rounding never reverses an order, so as floats they may be told apart. */
static ALWAYS_INLINE bool is_clearly_at_most(struct lane first, struct lane second) {
    if (((first.tail ^ tail_of(TAG_FLOAT)) | (second.tail ^ tail_of(TAG_FLOAT))) == 0) {
        return lane_float(first) <= lane_float(second);
    }
    if (((first.tail ^ tail_of(TAG_INTEGER)) | (second.tail ^ tail_of(TAG_INTEGER))) == 0) {
        return lane_integer(first) <= lane_integer(second);
    }
    return (NUMBERS >> lane_tag(first) & NUMBERS >> lane_tag(second) & 1) != 0 &&
           number_as_float(first) < number_as_float(second);
}

NOINLINE scal_status lane_order_slowly(const struct lane *lane, const struct lane *other,
                                       const scal_string *text, int *order);

/* Orders two numbers other than NaN, or two strings. `lane` is the value of `text`, and `other` an
 * earlier one, or the same again. */
static ALWAYS_INLINE scal_status lane_order(struct lane lane, struct lane other,
                                            const scal_string *text, int *order) {
    if (lane.tail == other.tail && lane.tail == tail_of(TAG_FLOAT)) {
        *order = (lane_float(lane) > lane_float(other)) - (lane_float(lane) < lane_float(other));
    } else if (lane.tail == other.tail && lane.tail == tail_of(TAG_INTEGER)) {
        *order =
            (lane_integer(lane) > lane_integer(other)) - (lane_integer(lane) < lane_integer(other));
    } else {
        /* Copies, so that the quick cases can stay in registers. */
        const struct lane pair[] = {lane, other};
        int answer = 0;
        TRY(lane_order_slowly(&pair[0], &pair[1], text, &answer));
        *order = answer;
    }
    return SCAL_OK;
}

#endif
