/* Finding and counting by value. */
#include "algorithms/kernels.h"
#include "containers/building/key.h"
#include "containers/building/text.h"
#include "containers/engines/array.h"
#include "containers/reading/equality.h"
#include "scal/algorithm.h"
#include "support/bytes.h"

/* Moves `position` on to the next element equal to `wanted`, or to SCAL_NO_INDEX. */
static scal_status seek_equal(const struct view *view, const scal_value *wanted, size_t *position) {
    for (*position = view_seek(view, *position); *position != SCAL_NO_INDEX;
         *position = view_seek(view, *position + 1)) {
        scal_value element;
        bool equal = false;
        TRY(view_element(view, *position, &element));
        TRY(values_equal(&element, wanted, &equal));
        if (equal) {
            break;
        }
    }
    return SCAL_OK;
}

static scal_status find_text(const struct view *view, const scal_value *wanted, size_t *position) {
    char scratch[NUMBER_TEXT_SIZE];
    scal_string needle;
    scal_string text = view_text(view);
    TRY(value_text(wanted, scratch, &needle));
    const char *found = NULL;
    if (*position <= text.length) {
        found = needle.length == 0 ? text.bytes + *position
                                   : find_bytes(text.bytes + *position, text.length - *position,
                                                needle.bytes, needle.length);
    }
    *position = found != NULL ? (size_t)(found - text.bytes) : SCAL_NO_INDEX;
    return SCAL_OK;
}

scal_status scal_find(const scal_container *container, scal_value value, size_t from,
                      scal_value *key) {
    struct view view;
    struct key wanted = {.value = value};
    TRY(view_open(container, &view));
    size_t position = view_is(&view, IS_INDEXED) ? from : 0;
    if (view.form == FORM_STRING && !value_is_number(&value)) {
        TRY(find_text(&view, &value, &position));
    } else {
        TRY(key_materialize(&view, &wanted));
        TRY(key_close(&wanted, seek_equal(&view, &wanted.value, &position)));
    }
    scal_entry entry = {.key = scal_nil()};
    if (position != SCAL_NO_INDEX && view_is(&view, IS_INDEXED)) {
        entry.key = scal_integer((int64_t)position + 1);
    } else if (position != SCAL_NO_INDEX) {
        TRY(view_read(&view, position, &entry));
    }
    *key = entry.key;
    return SCAL_OK;
}

static scal_status count_equal(const struct view *view, const scal_value *wanted, size_t *count) {
    *count = 0;
    for (size_t position = 0;; position++, (*count)++) {
        TRY(seek_equal(view, wanted, &position));
        if (position == SCAL_NO_INDEX) {
            return SCAL_OK;
        }
    }
}

scal_status scal_count(const scal_container *container, scal_value key, size_t *count) {
    struct view view;
    TRY(view_open(container, &view));
    if (view_is(&view, IS_KEYED)) {
        struct span span;
        TRY(key_search(&view, &key, SEARCH_SPAN, &span));
        *count = span.count;
        return SCAL_OK;
    }
    if (view.form == FORM_BITVECTOR &&
        (key.type == SCAL_VALUE_NIL || key.type == SCAL_VALUE_BOOLEAN)) {
        size_t set =
            view.size != 0 ? count_set_bits(view_data(&view), words_for_bits(view.size)) : 0;
        *count = key.type == SCAL_VALUE_NIL || key.as.boolean ? set : view.size - set;
        return SCAL_OK;
    }
    if (key.type == SCAL_VALUE_NIL) {
        return FAIL(SCAL_BAD_ARGUMENT, "count on %s needs a value to count",
                    scal_kind_phrase(view_kind(&view)));
    }
    struct key wanted = {.value = key};
    TRY(key_materialize(&view, &wanted));
    return key_close(&wanted, count_equal(&view, &wanted.value, count));
}
