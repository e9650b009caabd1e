/* Boiling a container down to one value. */
#include "algorithms/kernels.h"
#include "containers/building/text.h"
#include "containers/reading/order.h"
#include "scal/algorithm.h"

static bool has_packed_numbers(const struct view *view) {
    return forms[view->form].packing != SCAL_UNPACKED && view->size != 0;
}

scal_status scal_sum(const scal_container *container, scal_value *result) {
    struct view view;
    TRY(view_open(container, &view));
    if (has_packed_numbers(&view)) {
        *result = best_kernels()->sum(view_data(&view), forms[view.form].packing, view.size);
        return SCAL_OK;
    }
    scal_value sum = forms[view.form].packing >= SCAL_F32 ? scal_float(0) : scal_integer(0);
    for (size_t position = view_seek(&view, 0); position != SCAL_NO_INDEX;
         position = view_seek(&view, position + 1)) {
        scal_value element;
        TRY(view_element(&view, position, &element));
        if (!value_is_number(&element)) {
            return FAIL(SCAL_BAD_ARGUMENT, "cannot sum %s", value_with_article(&element));
        }
        sum = number_add(&sum, &element);
    }
    *result = sum;
    return SCAL_OK;
}

static scal_status extreme(const scal_container *container, bool greatest, scal_value *result) {
    struct view view;
    TRY(view_open(container, &view));
    if (has_packed_numbers(&view)) {
        *result = best_kernels()->extreme(view_data(&view), forms[view.form].packing, view.size,
                                          greatest);
        return SCAL_OK;
    }
    scal_value best = scal_nil();
    for (size_t position = view_seek(&view, 0); position != SCAL_NO_INDEX;
         position = view_seek(&view, position + 1)) {
        scal_value element;
        int order = 0;
        TRY(view_element(&view, position, &element));
        if (best.type == SCAL_VALUE_NIL || value_is_nan(&best)) {
            TRY(order_check(&element, ORDER_WITH_UNORDERED_AND_NAN));
            best = element;
        } else if (!value_is_nan(&element)) {
            TRY(order_compare(&element, &best, &order));
            best = (greatest ? order > 0 : order < 0) ? element : best;
        }
    }
    *result = best;
    return SCAL_OK;
}

scal_status scal_min(const scal_container *container, scal_value *result) {
    return extreme(container, false, result);
}

scal_status scal_max(const scal_container *container, scal_value *result) {
    return extreme(container, true, result);
}

scal_status scal_concat(const scal_container *container, scal_value separator, size_t from,
                        size_t to, const scal_writer *writer) {
    struct view view;
    char separator_scratch[NUMBER_TEXT_SIZE];
    scal_string between = {"", 0};
    TRY(view_open(container, &view));
    if (separator.type != SCAL_VALUE_NIL) {
        TRY(value_text(&separator, separator_scratch, &between));
    }
    size_t position = view_seek(&view, 0);
    for (size_t index = 0; index < size_min(to, view.size); index++) {
        if (index >= from) {
            scal_value element;
            char scratch[NUMBER_TEXT_SIZE];
            scal_string text;
            TRY(view_element(&view, position, &element));
            TRY(value_text(&element, scratch, &text));
            TRY(write_bytes(writer, between.bytes, index != from ? between.length : 0));
            TRY(write_bytes(writer, text.bytes, text.length));
        } else if (!view_is(&view, IS_HASHED)) {
            index = size_min(from, view.size) - 1;
            position = index;
        }
        position = view_seek(&view, position + 1);
    }
    return SCAL_OK;
}
