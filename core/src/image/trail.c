#include "image/trail.h"

#include "containers/nodes/form.h"
#include "values/number.h"

#include <stdarg.h>
#include <stdio.h>

enum { PATH_SIZE = 200, SHOWN_BYTES = 32, OUTER_STEPS = 4, INNER_STEPS = 6 };

struct path {
    char text[PATH_SIZE];
    size_t length;
};

SCAL_PRINTF(2, 3) static void append(struct path *path, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(path->text + path->length, PATH_SIZE - path->length, format, arguments);
    va_end(arguments);
    path->length = strlen(path->text);
}

static bool is_identifier(scal_string name) {
    for (size_t index = 0; index < name.length; index++) {
        int letter = name.bytes[index] | ('a' - 'A');
        bool is_digit = name.bytes[index] >= '0' && name.bytes[index] <= '9';
        if (!(letter >= 'a' && letter <= 'z') && name.bytes[index] != '_' &&
            !(is_digit && index != 0)) {
            return false;
        }
    }
    return name.length != 0 && name.length <= SHOWN_BYTES;
}

static void append_name(struct path *path, scal_string name) {
    if (is_identifier(name)) {
        append(path, "%s%.*s", path->length != 0 ? "." : "", (int)name.length, name.bytes);
        return;
    }
    append(path, "[\"");
    for (size_t index = 0; index < size_min(name.length, SHOWN_BYTES); index++) {
        unsigned char byte = (unsigned char)name.bytes[index];
        append(path, byte < ' ' || byte == '"' || byte == '\\' ? "\\%03d" : "%c", byte);
    }
    append(path, "\"%s]", name.length > SHOWN_BYTES ? "..." : "");
}

static void append_step(struct path *path, const scal_value *key) {
    char number[NUMBER_TEXT_SIZE];
    if (key == NULL) {
        append(path, "<key>");
    } else if (key->type == SCAL_VALUE_STRING) {
        append_name(path, key->as.string);
    } else if (value_is_number(key)) {
        append(path, "[%s]", number_text(key, number).bytes);
    } else if (key->type == SCAL_VALUE_BOOLEAN) {
        append(path, "[%s]", key->as.boolean ? "true" : "false");
    } else {
        append(path, "[%s]", key->type == SCAL_VALUE_POINTER ? "null" : value_with_article(key));
    }
}

/* Appends the steps down to `trail`, which has `below` more under it, and returns how many. */
static size_t append_steps(struct path *path, const struct trail *trail, size_t below) {
    if (trail == NULL) {
        return 0;
    }
    size_t above = append_steps(path, trail->parent, below + 1);
    if (above < OUTER_STEPS || below < INNER_STEPS) {
        append_step(path, trail->key);
    } else if (above == OUTER_STEPS) {
        append(path, " ... ");
    }
    return above + 1;
}

scal_status trail_refuse(const struct trail *trail, scal_status status, const char *what,
                         const char *detail) {
    struct path path = {.length = 0};
    (void)append_steps(&path, trail, 0);
    return FAIL(status, "cannot save %s%s%s%s", what, detail, trail != NULL ? " at " : "",
                path.text);
}
