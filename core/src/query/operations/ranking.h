/* What the aggregates and `top` share: leaving out absent values, and ordering the others. */
#ifndef SCAL_QUERY_RANKING_H
#define SCAL_QUERY_RANKING_H

#include "query/evaluation/scan.h"

/* Gives the lanes that are neither nil nor null, and in `present` which lanes those were. Both are
 * good until the next call. */
struct lanes lanes_without_absent(struct scan *scan, const struct lanes *lanes,
                                  struct selection *present);

static ALWAYS_INLINE bool lane_is_nan(const struct slot *lane) {
    return slot_tag(lane) == TAG_FLOAT && slot_float(lane) != slot_float(lane);
}

NOINLINE scal_status lane_order_slowly(const struct slot *lane, const struct slot *other,
                                       const scal_string *text, int *order);

/* Orders two numbers other than NaN, or two strings. `lane` is the value of `text`, and `other` an
 * earlier one, or the same again. */
static ALWAYS_INLINE scal_status lane_order(struct slot lane, struct slot other,
                                            const scal_string *text, int *order) {
    if (lane.tail == other.tail && lane.tail == tail_of(TAG_FLOAT)) {
        *order =
            (slot_float(&lane) > slot_float(&other)) - (slot_float(&lane) < slot_float(&other));
    } else if (lane.tail == other.tail && lane.tail == tail_of(TAG_INTEGER)) {
        *order = (slot_integer(&lane) > slot_integer(&other)) -
                 (slot_integer(&lane) < slot_integer(&other));
    } else {
        /* Copies, so that the quick cases can stay in registers. */
        const struct slot pair[] = {lane, other};
        int answer = 0;
        TRY(lane_order_slowly(&pair[0], &pair[1], text, &answer));
        *order = answer;
    }
    return SCAL_OK;
}

#endif
