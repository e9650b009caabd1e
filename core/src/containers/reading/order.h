/* Ordering values: the default order, and a container's own. */
#ifndef SCAL_ORDER_H
#define SCAL_ORDER_H

#include "containers/nodes/handle.h"

/* Cargo is a member of a tuple, after the first, that has no order: the job in (priority, job). It
 * comes after any other value and ties with all cargo, so it cannot be part of a sorted key. */
enum order_use { ORDER_FOR_KEY, ORDER_WITH_UNORDERED, ORDER_WITH_UNORDERED_AND_NAN };

/* Fails unless the default order covers `value`. */
NOINLINE scal_status order_check(const scal_value *value, enum order_use use);

/* Sets `order` to negative, zero or positive by the default order, in which NaN is the greatest
 * number. */
scal_status order_compare(const scal_value *left, const scal_value *right, int *order);

/* Whether `left` comes before `right` under `key_ops`, which may be NULL. */
scal_status order_less(const struct key_ops *key_ops, const scal_value *left,
                       const scal_value *right, bool *is_less);

static inline int strings_compare(scal_string left, scal_string right) {
    size_t shared = size_min(left.length, right.length);
    int order = shared != 0 ? memcmp(left.bytes, right.bytes, shared) : 0;
    return order != 0 ? order : (left.length > right.length) - (left.length < right.length);
}

NOINLINE scal_status order_less_slots(const struct key_ops *key_ops, const struct slot *left,
                                      const struct slot *right, bool *is_less);

/* For two slots that both have `tag`, which is that of a number. */
static ALWAYS_INLINE bool numbers_less(const struct slot *left, const struct slot *right,
                                       unsigned tag) {
    return tag == TAG_INTEGER ? slot_integer(left) < slot_integer(right)
                              : slot_float(left) < slot_float(right);
}

static inline bool slot_is_number(const struct slot *slot) {
    return slot_tag(slot) == TAG_INTEGER || slot_tag(slot) == TAG_FLOAT;
}

/* As order_less(), for two slots that hold no NaN. */
static ALWAYS_INLINE scal_status slots_less(const struct key_ops *key_ops, const struct slot *left,
                                            const struct slot *right, bool *is_less) {
    if (left->tail == right->tail && slot_is_number(left) &&
        (key_ops == NULL || key_ops->less == NULL)) {
        *is_less = key_ops == NULL ? numbers_less(left, right, slot_tag(left))
                                   : numbers_less(right, left, slot_tag(left));
        return SCAL_OK;
    }
    return order_less_slots(key_ops, left, right, is_less);
}

/* A key that is about to be compared with many stored ones. */
struct probe {
    const scal_value *key;
    const struct key_ops *key_ops;
    struct slot number; /* the key, if it is a number in the default order; else nil */
};

static inline struct probe probe_make(const scal_value *key, const struct key_ops *key_ops) {
    struct probe probe = {key, key_ops, slot_nil()};
    if (key_ops == NULL && (key->type == SCAL_VALUE_INTEGER || key->type == SCAL_VALUE_FLOAT)) {
        slot_of_immediate(key, &probe.number);
    }
    return probe;
}

scal_status probe_is_past_slowly(const struct probe *probe, const struct slot *stored,
                                 bool or_equal, bool *is_past);

/* Whether the probe comes after `stored`; with `or_equal`, whether it does not come before. */
static ALWAYS_INLINE scal_status probe_is_past(const struct probe *probe, const struct slot *stored,
                                               bool or_equal, bool *is_past) {
    const struct slot *number = &probe->number;
    if (stored->tail == number->tail) {
        *is_past = or_equal ? !numbers_less(number, stored, slot_tag(stored))
                            : numbers_less(stored, number, slot_tag(stored));
        return SCAL_OK;
    }
    if (probe->key_ops == NULL && probe->key->type == SCAL_VALUE_STRING && slot_is_string(stored)) {
        int order = strings_compare(probe->key->as.string, slot_string(stored));
        *is_past = or_equal ? order >= 0 : order > 0;
        return SCAL_OK;
    }
    bool answer = false;
    scal_status status = probe_is_past_slowly(probe, stored, or_equal, &answer);
    *is_past = answer;
    return status;
}

#endif
