/* The encoder: each step of a visitor adds to a buffer of text, which goes to the writer whenever
 * it is nearly full. That happens only between two entries, where the visitor can pause. */
#include "containers/building/text.h"
#include "json/keep.h"
#include "json/keys.h"
#include "json/members.h"
#include "json/quote.h"

#include "scal/json.h"

enum {
    TEXT_ROOM = 8192,
    QUICK_ROOM = 500,
    STEP_ROOM = 2 * QUICK_ROOM + 2, /* for a comma, a key, a colon and a value */
    PIECE_SIZE = TEXT_ROOM - STEP_ROOM
};

/* How a container is being written. It lies in the notes of the visitor's level. */
struct scope {
    enum style {
        AS_ARRAY,
        AS_OBJECT,
        AS_PAIRS,   /* a multimap: [[key, value], ...] */
        AS_NUMBERED /* a map with just the keys 1 to n: an array */
    } style;
    bool is_sorted;   /* its members are rearranged at its end */
    bool is_surveyed; /* all its keys have been looked at */
    bool is_lines;    /* no brackets, and a line for each element */
    bool is_compact;  /* none of the above, and no indent */
    char separator;
};

_Static_assert(sizeof(struct scope) <= LEVEL_NOTES_SIZE, "a level has room for a scope");

struct encoder {
    struct buffer text;
    scal_json_options options;
    size_t margin; /* the spaces at the start of a line */
    const scal_writer *writer;
    struct visitor visitor;
    struct members members;
    char room[TEXT_ROOM];
};

static struct scope *scope_of(struct level *level) { return (struct scope *)level->notes; }

/* Refuses what the outermost `depth` levels lead to. */
static COLD scal_status refuse(const struct encoder *encoder, size_t depth, scal_status status,
                               const char *what, const char *detail) {
    char place[VISITOR_PATH_SIZE];
    return FAIL(status, "cannot encode %s%s%s", what, detail,
                visitor_place(&encoder->visitor, depth, place));
}

static const char *name_of(const scal_value *value) {
    if (value->type == SCAL_VALUE_FLOAT && !isfinite(value->as.number)) {
        return isnan(value->as.number) ? "NaN" : "infinity";
    }
    return value_with_article(value);
}

static ALWAYS_INLINE scal_status put(struct encoder *encoder, char byte) {
    return buffer_append(&encoder->text, &byte, 1);
}

static NOINLINE scal_status put_margin(struct encoder *encoder) {
    TRY(buffer_reserve(&encoder->text, 1 + encoder->margin));
    char *out = buffer_end(&encoder->text);
    *out = '\n';
    memset(out + 1, ' ', encoder->margin);
    buffer_commit(&encoder->text, out + 1 + encoder->margin);
    return SCAL_OK;
}

static ALWAYS_INLINE scal_status break_line(struct encoder *encoder) {
    return UNLIKELY(encoder->options.indent != 0) ? put_margin(encoder) : SCAL_OK;
}

static ALWAYS_INLINE scal_status open_bracket(struct encoder *encoder, char bracket) {
    encoder->margin += encoder->options.indent;
    return put(encoder, bracket);
}

static ALWAYS_INLINE scal_status close_bracket(struct encoder *encoder, char bracket,
                                               bool is_empty) {
    encoder->margin -= encoder->options.indent;
    TRY(is_empty ? SCAL_OK : break_line(encoder));
    return put(encoder, bracket);
}

/* Starts an element or a member. `rank` is its place in a sorted scope. */
static ALWAYS_INLINE scal_status begin_entry(struct encoder *encoder, struct level *level,
                                             scal_string rank) {
    const struct scope *scope = scope_of(level);
    TRY(level->count > 1 ? put(encoder, scope->separator) : SCAL_OK);
    TRY(UNLIKELY(scope->is_sorted) ? members_add(&encoder->members, &encoder->text, rank)
                                   : SCAL_OK);
    return break_line(encoder);
}

static ALWAYS_INLINE scal_status encode_string(struct encoder *encoder, scal_string string,
                                               bool is_key) {
    scal_status status = quote(&encoder->text, string);
    if (UNLIKELY(status == SCAL_BAD_ARGUMENT)) {
        return refuse(encoder, encoder->visitor.depth - is_key, status,
                      is_key ? "a key" : "a string", " that is not UTF-8");
    }
    return status;
}

static ALWAYS_INLINE scal_status begin_member(struct encoder *encoder, struct level *level,
                                              scal_string key) {
    TRY(begin_entry(encoder, level, key));
    TRY(encode_string(encoder, key, true));
    TRY(put(encoder, ':'));
    return UNLIKELY(encoder->options.indent != 0) ? put(encoder, ' ') : SCAL_OK;
}

static COLD scal_status refuse_lines(const scal_value *value) {
    return FAIL(SCAL_BAD_ARGUMENT, "the option 'lines' needs an array, got %s%s",
                value_with_article(value),
                value->type == SCAL_VALUE_TABLE ? " with other keys than 1 to n" : "");
}

/* Turns an object that has just been opened into an array. */
static void make_numbered(struct encoder *encoder, struct scope *scope, enum numbering numbering) {
    scope->style = AS_NUMBERED;
    scope->is_sorted = numbering == NUMBERED_OUT_OF_ORDER;
    if (!scope->is_lines) {
        buffer_end(&encoder->text)[-1] = '[';
    }
}

static scal_status begin_numbered(struct encoder *encoder, struct level *level,
                                  const scal_value *key) {
    if (key->type != SCAL_VALUE_INTEGER) {
        return refuse(encoder, encoder->visitor.depth - 1, SCAL_MODIFIED, "a table",
                      " that changes meanwhile");
    }
    /* With the highest byte first, integers sort as their bytes do. */
    char rank[sizeof(uint64_t)];
    for (size_t index = 0; index < sizeof rank; index++) {
        rank[index] = (char)((uint64_t)key->as.integer >> (56 - 8 * index) & 0xFF);
    }
    return begin_entry(encoder, level, (scal_string){rank, sizeof rank});
}

/* Starts the entry of any key of a map. */
static NOINLINE scal_status begin_keyed(struct encoder *encoder, struct level *level,
                                        const scal_value *key) {
    struct scope *scope = scope_of(level);
    if (!scope->is_surveyed) {
        enum numbering numbering = NOT_NUMBERED;
        scope->is_surveyed = true;
        TRY(keys_survey(&encoder->visitor, &numbering));
        if (numbering != NOT_NUMBERED && level->count == 1 &&
            (level_traits(level) & IS_HASHED) != 0) {
            make_numbered(encoder, scope, numbering);
        }
    }
    if (scope->style == AS_NUMBERED) {
        return begin_numbered(encoder, level, key);
    }
    if (scope->is_lines) {
        return refuse_lines(&level->source);
    }
    char room[NUMBER_ROOM];
    scal_string text;
    return key_text(key, room, &text) ? begin_member(encoder, level, text)
                                      : refuse(encoder, encoder->visitor.depth - 1,
                                               SCAL_BAD_ARGUMENT, name_of(key), " as a key");
}

static NOINLINE scal_status begin_pair(struct encoder *encoder, struct level *level) {
    TRY(level->count > 1 ? close_bracket(encoder, ']', false) : SCAL_OK);
    TRY(begin_entry(encoder, level, (scal_string){NULL, 0}));
    TRY(open_bracket(encoder, '['));
    return break_line(encoder);
}

static NOINLINE scal_status refuse_cycle(const struct encoder *encoder, const struct level *table) {
    const void *identity = table->table.walk.identity;
    for (const struct level *outer = table->outer; identity != NULL && outer != NULL;
         outer = outer->outer) {
        if (level_is_table(outer) && outer->table.walk.identity == identity) {
            return refuse(encoder, encoder->visitor.depth - 1, SCAL_TOO_DEEP,
                          "a table that contains itself", "");
        }
    }
    return SCAL_OK;
}

static ALWAYS_INLINE scal_status begin_nested(struct encoder *encoder, const scal_value *value) {
    TRY(visitor_enter(&encoder->visitor, value));
    struct level *level = encoder->visitor.level;
    const bool is_lines = encoder->options.lines && level->outer == NULL;
    if (level_is_table(level)) {
        TRY(refuse_cycle(encoder, level));
    } else if (UNLIKELY(level->view.form == FORM_STRING)) {
        const scal_string text = view_text(&level->view);
        TRY(is_lines ? refuse_lines(value) : visitor_leave(&encoder->visitor));
        return encode_string(encoder, text, false);
    }
    const unsigned traits = level_traits(level);
    const enum style style = (traits & IS_MAP) == 0     ? AS_ARRAY
                             : (traits & IS_MULTI) != 0 ? AS_PAIRS
                                                        : AS_OBJECT;
    *scope_of(level) = (struct scope){
        .style = style,
        .is_sorted = style == AS_OBJECT && encoder->options.sort_keys,
        .is_lines = is_lines,
        .is_compact = !is_lines && encoder->options.indent == 0 &&
                      (style == AS_ARRAY || !encoder->options.sort_keys),
        .separator = is_lines ? '\n' : ',',
    };
    return is_lines ? SCAL_OK : open_bracket(encoder, style == AS_OBJECT ? '{' : '[');
}

static ALWAYS_INLINE scal_status end_nested(struct encoder *encoder, struct level *level) {
    const struct scope *scope = scope_of(level);
    const bool is_empty = level->count == 0;
    if (UNLIKELY(scope->is_sorted) && !is_empty) {
        TRY(members_sort(&encoder->members, level->count, &encoder->text, scope->separator));
    }
    TRY(UNLIKELY(scope->style == AS_PAIRS) && !is_empty ? close_bracket(encoder, ']', false)
                                                        : SCAL_OK);
    if (UNLIKELY(scope->is_lines)) {
        TRY(is_empty ? SCAL_OK : put(encoder, '\n'));
    } else {
        TRY(close_bracket(encoder, scope->style == AS_OBJECT ? '}' : ']', is_empty));
    }
    return visitor_leave(&encoder->visitor);
}

static ALWAYS_INLINE scal_status encode_value(struct encoder *encoder, const scal_value *value) {
    if (value->type == SCAL_VALUE_STRING) {
        return encode_string(encoder, value->as.string, false);
    }
    if (value->type == SCAL_VALUE_CONTAINER || value->type == SCAL_VALUE_TABLE) {
        return begin_nested(encoder, value);
    }
    TRY(buffer_reserve(&encoder->text, NUMBER_ROOM));
    const char *end = write_scalar(buffer_end(&encoder->text), value);
    if (UNLIKELY(end == NULL)) {
        return value->type == SCAL_VALUE_NIL
                   ? refuse(encoder, encoder->visitor.depth, SCAL_MODIFIED, "a value",
                            " that was removed meanwhile")
                   : refuse(encoder, encoder->visitor.depth, SCAL_BAD_ARGUMENT, name_of(value), "");
    }
    buffer_commit(&encoder->text, end);
    return SCAL_OK;
}

static NOINLINE scal_status flush(struct encoder *encoder) {
    TRY(visitor_pause(&encoder->visitor));
    TRY(write_bytes(encoder->writer, encoder->text.bytes, encoder->text.length));
    encoder->text.length = 0;
    return visitor_resume(&encoder->visitor);
}

/* Text cannot go while it may yet change: members that wait to be sorted, or a bracket that the
 * first key could turn into another. */
static ALWAYS_INLINE bool can_flush(const struct encoder *encoder, const struct level *level) {
    return encoder->members.list.length == 0 && level->count != 0;
}

/* Writes what is not nested, needs no escapes and takes at most QUICK_ROOM bytes; else NULL. */
static ALWAYS_INLINE char *try_slot(char *out, const struct slot *slot) {
    if (slot_is_string(slot)) {
        const scal_string string = slot_string(slot);
        if (slot_owns(slot) ? string.length > QUICK_ROOM - 2 ||
                                  !copy_plain(out + 1, string.bytes, string.length)
                            : !copy_plain_slot(out + 1, slot)) {
            return NULL;
        }
        out[0] = out[string.length + 1] = '"';
        return out + string.length + 2;
    }
    if (slot_tag(slot) == TAG_INTEGER) {
        return write_integer(out, slot_integer(slot));
    }
    if (slot_tag(slot) == TAG_FLOAT) {
        return isfinite(slot_float(slot)) ? write_float(out, slot_float(slot)) : NULL;
    }
    if (slot_tag(slot) == TAG_BOOLEAN) {
        return write_boolean(out, slot_word(slot) != 0);
    }
    return slot_tag(slot) == TAG_POINTER && slot_word(slot) == 0 ? write_null(out) : NULL;
}

/* Writes as many entries as it can straight from the slots of a vector or a record, which takes a
 * third off encoding iso-codes. */
static ALWAYS_INLINE void try_run(struct encoder *encoder, struct level *level) {
    const struct slot *const keys = level->keys;
    const struct slot *const values = level->values;
    const char *const full = encoder->text.bytes + encoder->text.capacity - STEP_ROOM;
    char *written = buffer_end(&encoder->text);
    bool has_previous = level->count != 0;
    size_t next = level->next;
    for (; next < level->run_length && written < full && slot_tag(&values[next]) != TAG_NODE;
         next++, has_previous = true) {
        *written = ',';
        char *out = written + has_previous;
        if (keys != NULL) {
            out = try_slot(out, &keys[next]);
            if (UNLIKELY(out == NULL)) {
                break;
            }
            *out++ = ':';
        }
        out = try_slot(out, &values[next]);
        if (UNLIKELY(out == NULL)) {
            break;
        }
        written = out;
    }
    buffer_commit(&encoder->text, written);
    level_pass(level, next);
}

static ALWAYS_INLINE scal_status encode_step(struct encoder *encoder) {
    struct level *level = encoder->visitor.level;
    const struct scope *scope = scope_of(level);
    scal_value value;
    if (scope->is_compact && level->next < level->run_length) {
        try_run(encoder, level);
    }
    if (UNLIKELY(encoder->text.length >= PIECE_SIZE) && can_flush(encoder, level)) {
        TRY(flush(encoder));
    }
    TRY(visitor_next(&encoder->visitor, &value));
    if (level->role == SCAL_ROLE_END) {
        return end_nested(encoder, level);
    }
    if (level->role == SCAL_ROLE_ELEMENT) {
        TRY(begin_entry(encoder, level, (scal_string){NULL, 0}));
    } else if (LIKELY(scope->style != AS_PAIRS)) {
        bool is_plain =
            value.type == SCAL_VALUE_STRING && scope->style == AS_OBJECT && !scope->is_lines;
        TRY(LIKELY(is_plain) ? begin_member(encoder, level, value.as.string)
                             : begin_keyed(encoder, level, &value));
        TRY(visitor_next(&encoder->visitor, &value));
    } else if (level->role == SCAL_ROLE_KEY) {
        TRY(begin_pair(encoder, level));
    } else {
        TRY(put(encoder, ','));
        TRY(break_line(encoder));
    }
    return encode_value(encoder, &value);
}

static NOINLINE scal_status encode_root(struct encoder *encoder, const scal_value *root) {
    bool is_nested = root->type == SCAL_VALUE_CONTAINER || root->type == SCAL_VALUE_TABLE;
    const scal_value null = scal_pointer(NULL);
    TRY(encoder->options.lines && !is_nested ? refuse_lines(root) : SCAL_OK);
    return encode_value(encoder, root->type == SCAL_VALUE_NIL ? &null : root);
}

static FLATTEN scal_status encode_all(struct encoder *encoder, const scal_value *root) {
    TRY(encode_root(encoder, root));
    while (encoder->visitor.level != NULL) {
        TRY(encode_step(encoder));
    }
    return flush(encoder);
}

static scal_status check_options(const scal_json_options *options) {
    if (options->indent > SCAL_JSON_MAX_INDENT) {
        return FAIL(SCAL_BAD_ARGUMENT, "'indent' can be at most %d", SCAL_JSON_MAX_INDENT);
    }
    if (options->indent != 0 && options->lines) {
        return FAIL(SCAL_BAD_ARGUMENT, "'indent' cannot go with 'lines': a value has one line");
    }
    return SCAL_OK;
}

scal_status scal_json_encode(scal_value value, scal_resource *scratch,
                             const scal_json_options *options, const scal_writer *writer) {
    struct encoder encoder;
    encoder.options = options != NULL ? *options : (scal_json_options){0};
    TRY(check_options(&encoder.options));
    TRY(scal_resource_check(scratch));
    encoder.text = buffer_in(encoder.room, sizeof encoder.room, scratch);
    encoder.margin = 0;
    encoder.writer = writer;
    visitor_start(&encoder.visitor, scratch);
    members_start(&encoder.members, scratch);
    scal_allocator *kept = allocator_keep(scal_resource_allocator(scratch));

    scal_status status = visitor_end(&encoder.visitor, encode_all(&encoder, &value));
    members_end(&encoder.members);
    buffer_free(&encoder.text);
    allocator_let_go(kept);
    return status;
}
