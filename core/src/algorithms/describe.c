/* A short picture of a container, for people. */
#include "containers/building/text.h"

#include <stdio.h>

enum { SHOWN_ENTRIES = 20, SHOWN_IN_ALL = 100, SHOWN_LEVELS = 6, SHOWN_BYTES = 60 };

struct picture {
    const scal_writer *writer;
    size_t entries_left;
    size_t level;
};

static scal_status draw_container(struct picture *picture, const scal_container *container);

static scal_status draw_text(const struct picture *picture, const char *text) {
    return write_bytes(picture->writer, text, strlen(text));
}

static scal_status draw_quoted(const struct picture *picture, scal_string string) {
    TRY(draw_text(picture, "\""));
    for (size_t index = 0; index < size_min(string.length, SHOWN_BYTES); index++) {
        unsigned char byte = (unsigned char)string.bytes[index];
        char text[sizeof "\\255"] = {(char)byte};
        if (byte < ' ' || byte == 0x7F) {
            (void)snprintf(text, sizeof text, "\\%03u", byte);
        } else if (byte == '"' || byte == '\\') {
            (void)snprintf(text, sizeof text, "\\%c", byte);
        }
        TRY(draw_text(picture, text));
    }
    return draw_text(picture, string.length > SHOWN_BYTES ? "\"..." : "\"");
}

static scal_status draw_value(struct picture *picture, const scal_value *value) {
    char text[NUMBER_TEXT_SIZE];
    switch (value->type) {
    case SCAL_VALUE_BOOLEAN: return draw_text(picture, value->as.boolean ? "true" : "false");
    case SCAL_VALUE_INTEGER:
    case SCAL_VALUE_FLOAT: return draw_text(picture, number_text(value, text).bytes);
    case SCAL_VALUE_STRING: return draw_quoted(picture, value->as.string);
    case SCAL_VALUE_CONTAINER: return draw_container(picture, &value->as.container);
    case SCAL_VALUE_POINTER:
        (void)snprintf(text, sizeof text, "<%p>", value->as.pointer);
        return draw_text(picture, value->as.pointer != NULL ? text : "null");
    default:
        (void)snprintf(text, sizeof text, "<%.40s>", value_with_article(value));
        return draw_text(picture, text);
    }
}

static bool is_name(const scal_value *key) {
    static const char letters[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789";
    const scal_string *string = &key->as.string;
    return key->type == SCAL_VALUE_STRING && string->length != 0 && string->length <= SHOWN_BYTES &&
           string->bytes[0] > '9' && strspn(string->bytes, letters) == string->length;
}

static scal_status draw_entry(struct picture *picture, const struct view *view, size_t position) {
    scal_entry entry;
    TRY(view_read(view, position, &entry));
    if (view_is(view, IS_MAP) && is_name(&entry.key)) {
        TRY(draw_text(picture, entry.key.as.string.bytes));
        TRY(draw_text(picture, " = "));
    } else if (view_is(view, IS_MAP)) {
        TRY(draw_text(picture, "["));
        TRY(draw_value(picture, &entry.key));
        TRY(draw_text(picture, "] = "));
    }
    return draw_value(picture, view_is(view, IS_SET) ? &entry.key : &entry.value);
}

static scal_status draw_entries(struct picture *picture, const struct view *view) {
    size_t shown = 0;
    for (size_t position = view_seek(view, 0); position != SCAL_NO_INDEX;
         position = view_seek(view, position + 1), shown++) {
        TRY(draw_text(picture, shown != 0 ? ", " : ""));
        if (shown == SHOWN_ENTRIES || picture->entries_left == 0 || picture->level > SHOWN_LEVELS) {
            char text[NUMBER_TEXT_SIZE];
            (void)snprintf(text, sizeof text, "... %zu more", view->size - shown);
            return draw_text(picture, text);
        }
        picture->entries_left--;
        TRY(draw_entry(picture, view, position));
    }
    return SCAL_OK;
}

static scal_status draw_container(struct picture *picture, const scal_container *container) {
    struct view view;
    if (scal_check(container) != SCAL_OK) {
        return draw_text(picture, "<released>");
    }
    TRY(view_open(container, &view));
    TRY(draw_text(picture, scal_kind_name(view_kind(&view))));
    if (view.form == FORM_STRING) {
        return draw_quoted(picture, view_text(&view));
    }
    TRY(draw_text(picture, "{"));
    picture->level++;
    TRY(draw_entries(picture, &view));
    picture->level--;
    return draw_text(picture, "}");
}

scal_status scal_describe(const scal_container *container, const scal_writer *writer) {
    struct view view;
    TRY(view_open(container, &view));
    if (view.form == FORM_STRING) {
        return write_bytes(writer, view_text(&view).bytes, view.size);
    }
    struct picture picture = {writer, SHOWN_IN_ALL, 0};
    return draw_container(&picture, container);
}
