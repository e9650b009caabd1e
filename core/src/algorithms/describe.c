/* A short picture of a container, for people. */
#include "containers/building/text.h"
#include "containers/reading/visitor.h"

#include <stdio.h>

enum { SHOWN_ENTRIES = 20, SHOWN_IN_ALL = 100, SHOWN_LEVELS = 6, SHOWN_BYTES = 60 };

struct picture {
    const scal_writer *writer;
    size_t entries_left;
    struct visitor visitor;
};

_Static_assert(SHOWN_LEVELS + 1 <= VISITOR_OWN_LEVELS, "a picture needs no memory");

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

/* Draws all of a string; of any other container only the start, and goes into it. */
static scal_status draw_container(struct picture *picture, const scal_value *container) {
    struct view view;
    if (scal_check(&container->as.container) != SCAL_OK) {
        return draw_text(picture, "<released>");
    }
    TRY(view_open(&container->as.container, &view));
    TRY(draw_text(picture, scal_kind_name(view_kind(&view))));
    if (view.form == FORM_STRING) {
        return draw_quoted(picture, view_text(&view));
    }
    TRY(draw_text(picture, "{"));
    return visitor_enter(&picture->visitor, container);
}

static scal_status draw_value(struct picture *picture, const scal_value *value) {
    char text[NUMBER_TEXT_SIZE];
    switch (value->type) {
    case SCAL_VALUE_BOOLEAN: return draw_text(picture, value->as.boolean ? "true" : "false");
    case SCAL_VALUE_INTEGER:
    case SCAL_VALUE_FLOAT: return draw_text(picture, number_text(value, text).bytes);
    case SCAL_VALUE_STRING: return draw_quoted(picture, value->as.string);
    case SCAL_VALUE_CONTAINER: return draw_container(picture, value);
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

/* Ends the innermost container, of which `unshown` entries are left out. */
static scal_status draw_end(struct picture *picture, size_t unshown) {
    char text[NUMBER_TEXT_SIZE] = "}";
    if (unshown != 0) {
        (void)snprintf(text, sizeof text, "... %zu more}", unshown);
    }
    TRY(draw_text(picture, text));
    return visitor_leave(&picture->visitor);
}

static scal_status draw_step(struct picture *picture) {
    struct level *level = picture->visitor.level;
    bool *key_is_name = (bool *)level->notes;
    scal_value value;
    TRY(visitor_next(&picture->visitor, &value));
    if (level->role == SCAL_ROLE_END) {
        return draw_end(picture, 0);
    }
    if (level->role == SCAL_ROLE_VALUE) {
        TRY(draw_text(picture, *key_is_name ? " = " : "] = "));
        return draw_value(picture, &value);
    }
    size_t shown = level->count - 1;
    TRY(draw_text(picture, shown != 0 ? ", " : ""));
    if (shown == SHOWN_ENTRIES || picture->entries_left == 0 ||
        picture->visitor.depth > SHOWN_LEVELS) {
        return draw_end(picture, level->view.size - shown);
    }
    picture->entries_left--;
    *key_is_name = level->role == SCAL_ROLE_KEY && is_name(&value);
    if (*key_is_name) {
        return draw_text(picture, value.as.string.bytes);
    }
    TRY(draw_text(picture, level->role == SCAL_ROLE_KEY ? "[" : ""));
    return draw_value(picture, &value);
}

scal_status scal_describe(const scal_container *container, const scal_writer *writer) {
    struct view view;
    TRY(view_open(container, &view));
    if (view.form == FORM_STRING) {
        return write_bytes(writer, view_text(&view).bytes, view.size);
    }
    struct picture picture = {.writer = writer, .entries_left = SHOWN_IN_ALL};
    scal_value root = scal_nested(container);
    visitor_start(&picture.visitor, NULL);
    scal_status status = draw_container(&picture, &root);
    while (status == SCAL_OK && picture.visitor.level != NULL) {
        status = draw_step(&picture);
    }
    return visitor_end(&picture.visitor, status);
}
