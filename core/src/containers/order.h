/* Ordering values: the default order, and a container's own. */
#ifndef SCAL_ORDER_H
#define SCAL_ORDER_H

#include "containers/handle.h"

/* Fails unless the default order covers `value`. */
scal_status order_check(const scal_value *value, bool allows_nan);

/* Sets `order` to negative, zero or positive by the default order, in which NaN is the greatest
 * number. */
scal_status order_compare(const scal_value *left, const scal_value *right, int *order);

/* Whether `left` comes before `right` under `rules`, which may be NULL. */
scal_status order_less(const struct rules *rules, const scal_value *left, const scal_value *right,
                       bool *is_less);

static inline int strings_compare(scal_string left, scal_string right) {
    size_t shared = size_min(left.length, right.length);
    int order = shared != 0 ? memcmp(left.bytes, right.bytes, shared) : 0;
    return order != 0 ? order : (left.length > right.length) - (left.length < right.length);
}

scal_status order_less_slots(const struct rules *rules, const struct slot *left,
                             const struct slot *right, bool *is_less);

/* As order_less(), for two slots that hold no NaN. */
static ALWAYS_INLINE scal_status slots_less(const struct rules *rules, const struct slot *left,
                                            const struct slot *right, bool *is_less) {
    if (left->tail == right->tail && (rules == NULL || rules->less == NULL)) {
        const struct slot *low = rules == NULL ? left : right;
        const struct slot *high = rules == NULL ? right : left;
        if (slot_tag(left) == TAG_INTEGER) {
            *is_less = slot_integer(low) < slot_integer(high);
            return SCAL_OK;
        }
        if (slot_tag(left) == TAG_FLOAT) {
            *is_less = slot_float(low) < slot_float(high);
            return SCAL_OK;
        }
    }
    return order_less_slots(rules, left, right, is_less);
}

/* A key that is about to be compared with many stored ones. */
struct probe {
    const scal_value *key;
    const struct rules *rules;
    bool is_plain_integer;
};

static inline struct probe probe_make(const scal_value *key, const struct rules *rules) {
    return (struct probe){key, rules, rules == NULL && key->type == SCAL_VALUE_INTEGER};
}

scal_status probe_is_past_slowly(const struct probe *probe, const struct slot *stored,
                                 bool or_equal, bool *is_past);

/* Whether the probe comes after `stored`; with `or_equal`, whether it does not come before. */
static ALWAYS_INLINE scal_status probe_is_past(const struct probe *probe, const struct slot *stored,
                                               bool or_equal, bool *is_past) {
    if (probe->is_plain_integer && slot_tag(stored) == TAG_INTEGER) {
        int64_t key = probe->key->as.integer;
        *is_past = or_equal ? key >= slot_integer(stored) : key > slot_integer(stored);
        return SCAL_OK;
    }
    bool answer = false;
    scal_status status = probe_is_past_slowly(probe, stored, or_equal, &answer);
    *is_past = answer;
    return status;
}

#endif
