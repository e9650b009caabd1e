#include "json/keys.h"

#include "containers/building/text.h"
#include "scal/keyed.h"
#include "json/number_read.h"

enum { SHOWN_BYTES = 40 };

char *write_scalar(char *out, const scal_value *value) {
    switch (value->type) {
    case SCAL_VALUE_INTEGER: return write_integer(out, value->as.integer);
    case SCAL_VALUE_FLOAT:
        return isfinite(value->as.number) ? write_float(out, value->as.number) : NULL;
    case SCAL_VALUE_BOOLEAN: return write_boolean(out, value->as.boolean);
    case SCAL_VALUE_POINTER: return value->as.pointer == NULL ? write_null(out) : NULL;
    default: return NULL;
    }
}

bool key_text(const scal_value *key, char room[NUMBER_ROOM], scal_string *text) {
    struct view view;
    if (key->type == SCAL_VALUE_STRING) {
        *text = key->as.string;
        return true;
    }
    if (key->type == SCAL_VALUE_CONTAINER && view_open(&key->as.container, &view) == SCAL_OK &&
        view.form == FORM_STRING) {
        *text = view_text(&view);
        return true;
    }
    const char *end = write_scalar(room, key);
    *text = (scal_string){room, end != NULL ? (size_t)(end - room) : 0};
    return end != NULL;
}

/* Reads the next key of a map; nil at its end. */
static scal_status next_key(struct visitor *walk, scal_value *key) {
    TRY(walk->level->role == SCAL_ROLE_KEY ? visitor_next(walk, key) : SCAL_OK);
    return visitor_next(walk, key);
}

/* Numbers, booleans and null all have texts of their own, so a clash needs a key like these. */
static bool could_clash(const scal_value *key) {
    if (key->type != SCAL_VALUE_STRING || key->as.string.length == 0) {
        return key->type == SCAL_VALUE_CONTAINER;
    }
    const char first = key->as.string.bytes[0];
    return is_digit(first) || first == '-' || first == 't' || first == 'f' || first == 'n';
}

static scal_status classify(struct visitor *walk, enum numbering *numbering, bool *needs_check) {
    uint64_t greatest = 0;
    bool is_in_order = true;
    for (;;) {
        scal_value key;
        TRY(next_key(walk, &key));
        if (walk->level->role == SCAL_ROLE_END) {
            break;
        }
        bool is_position = key.type == SCAL_VALUE_INTEGER && key.as.integer > 0;
        uint64_t position = is_position ? (uint64_t)key.as.integer : UINT64_MAX;
        greatest = position > greatest ? position : greatest;
        is_in_order = is_in_order && position == walk->level->count;
        *needs_check = *needs_check || could_clash(&key);
    }
    *numbering = greatest != walk->level->count ? NOT_NUMBERED
                 : is_in_order                  ? NUMBERED_IN_ORDER
                                                : NUMBERED_OUT_OF_ORDER;
    return SCAL_OK;
}

static scal_status refuse_clash(const struct visitor *visitor, struct visitor *walk,
                                const scal_container *seen) {
    for (;;) {
        scal_value key;
        scal_value earlier;
        scal_string text;
        char room[NUMBER_ROOM];
        TRY(next_key(walk, &key));
        if (walk->level->role == SCAL_ROLE_END) {
            return SCAL_OK;
        }
        if (!key_text(&key, room, &text)) {
            continue; /* the encoder will refuse it */
        }
        TRY(scal_get(seen, scal_bytes(text.bytes, text.length), &earlier));
        if (earlier.type != SCAL_VALUE_NIL) {
            char place[VISITOR_PATH_SIZE];
            return FAIL(SCAL_BAD_ARGUMENT, "cannot encode two keys with the text \"%.*s\"%s",
                        (int)size_min(text.length, SHOWN_BYTES), text.bytes,
                        visitor_place(visitor, visitor->depth - 1, place));
        }
        TRY(scal_put(seen, scal_bytes(text.bytes, text.length), scal_boolean(true)));
    }
}

static scal_status check_texts(const struct visitor *visitor, struct visitor *walk) {
    scal_container seen;
    TRY(visitor_leave(walk));
    TRY(visitor_enter(walk, &visitor->level->source));
    TRY(scal_create(scal_resource_allocator(visitor->scratch), SCAL_UNORDERED_MAP, scal_nil(), NULL,
                    &seen));
    scal_status status = refuse_clash(visitor, walk, &seen);
    scal_release(&seen);
    return status;
}

scal_status keys_survey(const struct visitor *visitor, enum numbering *numbering) {
    struct visitor walk;
    bool needs_check = false;
    visitor_start(&walk, NULL);
    TRY(visitor_enter(&walk, &visitor->level->source));
    scal_status status = classify(&walk, numbering, &needs_check);
    if (status == SCAL_OK && needs_check) {
        status = check_texts(visitor, &walk);
    }
    return visitor_end(&walk, status);
}
