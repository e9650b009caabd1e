/* Where a visitor is, as a Lua programmer would write it. A long path keeps both of its ends. */
#include "containers/reading/visitor.h"

#include "values/number.h"

#include <stdarg.h>
#include <stdio.h>

enum { SHOWN_BYTES = 32, OUTER_STEPS = 4, INNER_STEPS = 6 };

struct path {
    char *text;
    size_t length;
    bool has_step;
};

SCAL_PRINTF(2, 3) static void append(struct path *path, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(path->text + path->length, VISITOR_PATH_SIZE - path->length, format, arguments);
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
        append(path, "%s%.*s", path->has_step ? "." : "", (int)name.length, name.bytes);
        return;
    }
    append(path, "[\"");
    for (size_t index = 0; index < size_min(name.length, SHOWN_BYTES); index++) {
        unsigned char byte = (unsigned char)name.bytes[index];
        append(path, byte < ' ' || byte == '"' || byte == '\\' ? "\\%03d" : "%c", byte);
    }
    append(path, "\"%s]", name.length > SHOWN_BYTES ? "..." : "");
}

static void append_key(struct path *path, const scal_value *key) {
    char number[NUMBER_TEXT_SIZE];
    if (key->type == SCAL_VALUE_STRING) {
        append_name(path, key->as.string);
    } else if (value_is_number(key)) {
        append(path, "[%s]", number_text(key, number).bytes);
    } else if (key->type == SCAL_VALUE_BOOLEAN) {
        append(path, "[%s]", key->as.boolean ? "true" : "false");
    } else {
        append(path, "[%s]", key->type == SCAL_VALUE_POINTER ? "null" : value_with_article(key));
    }
}

/* The key of the current entry. During a pause it may have gone. */
static bool find_key(const struct level *level, scal_entry *entry) {
    if (level_is_table(level)) {
        entry->key = level->table.entry.key;
        return true;
    }
    struct view view;
    size_t position = level->next - 1;
    return view_open(&level->source.as.container, &view) == SCAL_OK &&
           view_seek(&view, position) == position && view_read(&view, position, entry) == SCAL_OK;
}

static void append_step(struct path *path, const struct level *level) {
    scal_entry entry;
    if (level->role == SCAL_ROLE_KEY || (level_traits(level) & IS_SET) != 0) {
        append(path, "<key>");
    } else if (find_key(level, &entry)) {
        append_key(path, &entry.key);
    } else {
        append(path, "[?]");
    }
    path->has_step = true;
}

const char *visitor_place(const struct visitor *visitor, size_t depth,
                          char text[VISITOR_PATH_SIZE]) {
    ASSERT(depth <= visitor->depth);
    struct path path = {text, 0, false};
    append(&path, "%s", depth != 0 ? " at " : "");
    const struct level *level = visitor->own;
    for (size_t above = 0; above < depth; above++, level = level->inner) {
        if (above < OUTER_STEPS || depth - above <= INNER_STEPS) {
            append_step(&path, level);
        } else if (above == OUTER_STEPS) {
            append(&path, " ... ");
        }
    }
    return text;
}
