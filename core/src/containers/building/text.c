#include "scal/text.h"

#include "containers/building/text.h"
#include "containers/engines/array.h"

#include <stdarg.h>
#include <stdio.h>

scal_status value_text(const scal_value *value, char scratch[NUMBER_TEXT_SIZE], scal_string *text) {
    if (value->type == SCAL_VALUE_STRING) {
        *text = value->as.string;
        return SCAL_OK;
    }
    if (value_is_number(value)) {
        *text = number_text(value, scratch);
        return SCAL_OK;
    }
    if (value->type == SCAL_VALUE_CONTAINER) {
        struct view view;
        TRY(view_open(&value->as.container, &view));
        if (view.form == FORM_STRING) {
            *text = view_text(&view);
            return SCAL_OK;
        }
    }
    return FAIL(SCAL_BAD_ARGUMENT, "expected a string or a number, got %s",
                value_with_article(value));
}

scal_status text_append(struct node *node, const scal_value *values, size_t count) {
    char scratch[NUMBER_TEXT_SIZE];
    scal_string text;
    size_t added = 0;
    for (size_t index = 0; index < count; index++) {
        TRY(value_text(&values[index], scratch, &text));
        added = size_min(added + size_min(text.length, MAX_REQUEST), MAX_REQUEST);
    }
    if (added == 0) {
        return SCAL_OK;
    }
    /* A value may point into the string itself, which is about to move. */
    uintptr_t old_data = (uintptr_t)array_data(node);
    size_t old_size = node_size(node);
    TRY(node_reserve_more(node, added));
    char *data = array_data(node);
    size_t size = old_size;
    for (size_t index = 0; index < count; index++) {
        TRY(value_text(&values[index], scratch, &text));
        size_t offset = (uintptr_t)text.bytes - old_data;
        bool was_inside = values[index].type == SCAL_VALUE_STRING && offset < old_size;
        if (text.length != 0) {
            memcpy(data + size, was_inside ? data + offset : text.bytes, text.length);
        }
        size += text.length;
    }
    array_set_size(node, size);
    node_note_change(node);
    return SCAL_OK;
}

static scal_status open_string(const scal_container *container, const char *operation,
                               struct node **node) {
    TRY(handle_writable(container, node));
    return (*node)->form == FORM_STRING ? SCAL_OK : kind_refuses(node_kind(*node), operation);
}

scal_status scal_append(const scal_container *container, const scal_value *values, size_t count) {
    struct node *node = NULL;
    TRY(open_string(container, "append", &node));
    return text_append(node, values, count);
}

scal_status scal_format(const scal_container *container, const char *format, ...) {
    struct node *node = NULL;
    TRY(open_string(container, "format", &node));
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (length <= 0) {
        return length == 0 ? SCAL_OK : FAIL(SCAL_BAD_ARGUMENT, "cannot format \"%.60s\"", format);
    }
    size_t size = node_size(node);
    TRY(node_reserve_more(node, (size_t)length));
    va_start(arguments, format);
    (void)vsnprintf((char *)array_data(node) + size, (size_t)length + 1, format, arguments);
    va_end(arguments);
    array_set_size(node, size + (size_t)length);
    node_note_change(node);
    return SCAL_OK;
}

scal_status scal_sub(const scal_container *container, size_t from, size_t to, scal_value *result) {
    struct view view;
    TRY(view_open(container, &view));
    if (view.form != FORM_STRING) {
        return kind_refuses(view_kind(&view), "sub");
    }
    to = size_min(to, view.size);
    from = size_min(from, to);
    *result = scal_bytes(view_text(&view).bytes + from, to - from);
    return SCAL_OK;
}
