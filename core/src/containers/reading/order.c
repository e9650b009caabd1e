#include "containers/reading/order.h"

#include "containers/nodes/key_ops.h"
#include "containers/reading/view.h"
#include "values/number.h"

enum rank { RANK_BOOLEAN, RANK_NUMBER, RANK_STRING, RANK_TUPLE, RANK_NONE };

static enum rank rank_of(const scal_value *value) {
    switch (value->type) {
    case SCAL_VALUE_BOOLEAN: return RANK_BOOLEAN;
    case SCAL_VALUE_INTEGER:
    case SCAL_VALUE_FLOAT: return RANK_NUMBER;
    case SCAL_VALUE_STRING: return RANK_STRING;
    case SCAL_VALUE_CONTAINER: {
        scal_kind kind = handle_kind(&value->as.container);
        return kind == SCAL_PAIR || kind == SCAL_TUPLE ? RANK_TUPLE : RANK_NONE;
    }
    default: return RANK_NONE;
    }
}

static bool is_unordered_member(const scal_value *member, size_t position) {
    return position != 0 && rank_of(member) == RANK_NONE;
}

static scal_status refuse_unordered(const scal_value *value) {
    if (value->type == SCAL_VALUE_CONTAINER) {
        TRY(scal_check(&value->as.container));
    }
    return FAIL(
        SCAL_BAD_ARGUMENT,
        "%s has no default order; use a boolean, number, string or tuple, or give 'compare' "
        "(in a sort, 'by' will do)",
        value_with_article(value));
}

scal_status order_check(const scal_value *value, enum order_use use) {
    enum rank rank = rank_of(value);
    if (rank == RANK_NONE) {
        return refuse_unordered(value);
    }
    if (use != ORDER_WITH_UNORDERED_AND_NAN && value_is_nan(value)) {
        return FAIL(SCAL_BAD_ARGUMENT, "NaN has no order");
    }
    if (rank == RANK_TUPLE) {
        struct view view;
        TRY(view_open(&value->as.container, &view));
        TRY(view_check_stack(&view));
        for (size_t position = 0; position < view.size; position++) {
            scal_value member;
            TRY(view_element(&view, position, &member));
            if (use == ORDER_FOR_KEY || !is_unordered_member(&member, position)) {
                TRY(order_check(&member, use));
            }
        }
    }
    return SCAL_OK;
}

static NOINLINE scal_status compare_tuples(const scal_container *left, const scal_container *right,
                                           int *order) {
    struct view views[2];
    TRY(view_open(left, &views[0]));
    TRY(view_open(right, &views[1]));
    TRY(view_check_stack(&views[0]));
    for (size_t position = 0; position < size_min(views[0].size, views[1].size); position++) {
        scal_value members[2];
        TRY(view_element(&views[0], position, &members[0]));
        TRY(view_element(&views[1], position, &members[1]));
        bool is_unordered[] = {is_unordered_member(&members[0], position),
                               is_unordered_member(&members[1], position)};
        *order = is_unordered[0] - is_unordered[1];
        if (!is_unordered[0] && !is_unordered[1]) {
            TRY(order_compare(&members[0], &members[1], order));
        }
        if (*order != 0) {
            return SCAL_OK;
        }
    }
    *order = (views[0].size > views[1].size) - (views[0].size < views[1].size);
    return SCAL_OK;
}

scal_status order_compare(const scal_value *left, const scal_value *right, int *order) {
    enum rank left_rank = rank_of(left);
    enum rank right_rank = rank_of(right);
    if (left_rank == RANK_NONE || right_rank == RANK_NONE) {
        return refuse_unordered(left_rank == RANK_NONE ? left : right);
    }
    if (left_rank != right_rank) {
        *order = left_rank < right_rank ? -1 : 1;
    } else if (left_rank == RANK_NUMBER) {
        *order = number_compare(left, right);
    } else if (left_rank == RANK_STRING) {
        *order = strings_compare(left->as.string, right->as.string);
    } else if (left_rank == RANK_BOOLEAN) {
        *order = left->as.boolean - right->as.boolean;
    } else {
        return compare_tuples(&left->as.container, &right->as.container, order);
    }
    return SCAL_OK;
}

scal_status order_less(const struct key_ops *key_ops, const scal_value *left,
                       const scal_value *right, bool *is_less) {
    bool descending = key_ops != NULL && key_ops->descending;
    const scal_value *low = descending ? right : left;
    const scal_value *high = descending ? left : right;
    if (key_ops != NULL && key_ops->less != NULL) {
        return key_ops->less(key_ops_state(key_ops), low, high, is_less);
    }
    int order = 0;
    TRY(order_compare(low, high, &order));
    *is_less = order < 0;
    return SCAL_OK;
}

scal_status order_less_slots(const struct key_ops *key_ops, const struct slot *left,
                             const struct slot *right, bool *is_less) {
    scal_value values[2];
    slot_read(left, &values[0]);
    slot_read(right, &values[1]);
    return order_less(key_ops, &values[0], &values[1], is_less);
}

scal_status probe_is_past_slowly(const struct probe *probe, const struct slot *stored,
                                 bool or_equal, bool *is_past) {
    scal_value value;
    slot_read(stored, &value);
    if (!or_equal) {
        return order_less(probe->key_ops, &value, probe->key, is_past);
    }
    bool is_before = false;
    TRY(order_less(probe->key_ops, probe->key, &value, &is_before));
    *is_past = !is_before;
    return SCAL_OK;
}
