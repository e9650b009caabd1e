#include "json/parser.h"

#include "json/number_read.h"
#include "json/scan.h"

/* Never has its address taken by a call that is not inlined, so it stays in registers. `next` and
 * `end` are the lexer's own, which are brought up to date only around a call to the lexer. */
struct parser {
    const char *next;
    const char *end;
    struct lexer *lexer;
    struct assembler *assembler;
};

static ALWAYS_INLINE struct lexer *to_lexer(const struct parser *parser) {
    parser->lexer->next = parser->next;
    return parser->lexer;
}

static ALWAYS_INLINE void from_lexer(struct parser *parser) {
    parser->next = parser->lexer->next;
    parser->end = parser->lexer->end;
}

/* As lexer_skip(). Compact text has no space before a token, and most other text just one. Those
 * cases are branches, so that the processor can guess them and go on. */
static ALWAYS_INLINE int peek_token(struct parser *parser) {
    const unsigned char *bytes = (const unsigned char *)parser->next;
    if (LIKELY(parser->end - parser->next >= 2)) {
        if (bytes[0] > ' ') {
            if (LIKELY(bytes[0] != '/')) {
                return bytes[0];
            }
        } else if (bytes[0] == ' ' && bytes[1] > ' ' && bytes[1] != '/') {
            parser->next++;
            return bytes[1];
        } else {
            parser->next = scan_space(parser->next, parser->end);
            if (LIKELY(parser->next != parser->end && *parser->next != '/')) {
                return (unsigned char)*parser->next;
            }
        }
    }
    const int byte = lexer_skip(to_lexer(parser));
    from_lexer(parser);
    return byte;
}

/* The slot of a short string after which a whole slot's bytes can be read. */
static ALWAYS_INLINE struct slot slot_in_place(const char *bytes, size_t length) {
    static const unsigned char masks[2 * sizeof(struct slot)] = {255, 255, 255, 255, 255, 255,
                                                                 255, 255, 255, 255, 255};
    uint64_t word = 0;
    uint64_t mask = 0;
    const char *mask_bytes = (const char *)&masks[SHORT_STRING_MAX - length];
    memcpy(&word, bytes, sizeof word);
    memcpy(&mask, mask_bytes, sizeof mask);
    struct slot slot = slot_make((unsigned)(SHORT_STRING_MAX - length), word & mask);
    slot.tail |= load_32(bytes + sizeof word) & load_32(mask_bytes + sizeof word);
    return slot;
}

static ALWAYS_INLINE scal_status parse_string(struct parser *parser, bool is_key) {
    struct assembler *assembler = parser->assembler;
    const char *const start = ++parser->next;
    const char *const stop = scan_ascii(start, parser->end);
    scal_string string = {start, (size_t)(stop - start)};
    if (LIKELY(parser->end - stop >= (ptrdiff_t)sizeof(struct slot) && *stop == '"')) {
        parser->next = stop + 1;
        if (!is_key && string.length <= SHORT_STRING_MAX) {
            return assembler_push(assembler, slot_in_place(start, string.length));
        }
    } else {
        scal_string whole;
        TRY(lexer_string(to_lexer(parser), &whole));
        from_lexer(parser);
        string = whole;
    }
    return is_key ? assembler_key(assembler, string) : assembler_string(assembler, string);
}

static ALWAYS_INLINE bool try_word(struct parser *parser, const char *word, size_t length) {
    const bool is_there =
        (size_t)(parser->end - parser->next) >= length && memcmp(parser->next, word, length) == 0;
    parser->next += is_there ? length : 0;
    return is_there;
}

static ALWAYS_INLINE bool try_scalar(struct parser *parser, int byte, struct slot *slot) {
    if (is_digit(byte) || byte == '-') {
        const char *stop = parser->next;
        const bool is_whole = number_read(&stop, parser->end, slot) == NUMBER_IS_SOUND &&
                              stop != parser->end && !can_be_in_number(*stop);
        parser->next = is_whole ? stop : parser->next;
        return is_whole;
    }
    if (byte == 'n') {
        *slot = slot_make(TAG_POINTER, 0);
        return try_word(parser, "null", strlen("null"));
    }
    *slot = slot_make(TAG_BOOLEAN, byte == 't');
    return byte == 't' ? try_word(parser, "true", strlen("true"))
                       : try_word(parser, "false", strlen("false"));
}

static ALWAYS_INLINE scal_status parse_scalar(struct parser *parser, int byte) {
    struct slot slot;
    if (UNLIKELY(!try_scalar(parser, byte, &slot))) {
        struct slot rare;
        TRY(lexer_scalar(to_lexer(parser), &rare));
        from_lexer(parser);
        slot = rare;
    }
    return assembler_push(parser->assembler, slot);
}

/* Whether `length` bytes, 8 or more, are the same, and none of them is special. */
static ALWAYS_INLINE bool is_same_and_plain(const char *text, const char *key, size_t length) {
    uint64_t faults = 0;
    for (size_t done = 0;; done += 8) {
        const size_t offset = size_min(done, length - 8);
        const uint64_t word = word_load(text + offset);
        faults |= (word ^ word_load(key + offset)) | word_specials(word);
        if (done >= length - 8) {
            return faults == 0;
        }
    }
}

/* Passes the key if it is the one that the assembler expects, written without escapes. Where it
 * ends is then known without waiting for a scan, and with the keys kept off the pile, that takes a
 * quarter off the time for records. */
static ALWAYS_INLINE bool try_expected_key(struct parser *parser) {
    const struct slot *expected = assembler_expected_key(parser->assembler);
    if (expected == NULL) {
        return false;
    }
    const scal_string key = slot_string(expected);
    const char *const start = parser->next + 1;
    if (UNLIKELY((size_t)(parser->end - start) < key.length + 16 || start[key.length] != '"')) {
        return false;
    }
    if (key.length <= SHORT_STRING_MAX) {
        const struct slot found = slot_in_place(start, key.length);
        if (UNLIKELY(!slots_identical(&found, expected) ||
                     scan_ascii(start, start + 16) < start + key.length)) {
            return false;
        }
    } else if (UNLIKELY(!is_same_and_plain(start, key.bytes, key.length))) {
        return false;
    }
    parser->next = start + key.length + 1;
    return true;
}

/* Reads a key and its colon. `byte` is the next token's first, before and after. */
static ALWAYS_INLINE scal_status parse_key(struct parser *parser, int *byte) {
    if (UNLIKELY(*byte != '"')) {
        return lexer_expected(to_lexer(parser), "a key in double quotes");
    }
    TRY(try_expected_key(parser) ? SCAL_OK : parse_string(parser, true));
    if (UNLIKELY(peek_token(parser) != ':')) {
        return lexer_expected(to_lexer(parser), "':' after a key");
    }
    parser->next++;
    *byte = peek_token(parser);
    return SCAL_OK;
}

static ALWAYS_INLINE scal_status parse_opening(struct parser *parser, bool is_map) {
    const scal_status status =
        is_map ? assembler_open_map(parser->assembler) : assembler_open_list(parser->assembler);
    if (UNLIKELY(status == SCAL_TOO_DEEP)) {
        return lexer_fail(to_lexer(parser), status, 0, "%s", scal_error_message());
    }
    parser->next++;
    return status;
}

/* Reads what follows a value, and sets `byte` to the start of the next entry or to `closer`. */
static ALWAYS_INLINE scal_status parse_separator(struct parser *parser, int closer, int *byte) {
    *byte = peek_token(parser);
    if (*byte == ',') {
        parser->next++;
        *byte = peek_token(parser);
        if (UNLIKELY(*byte == closer) && !lexer_is_relaxed(parser->lexer)) {
            return lexer_fail(to_lexer(parser), SCAL_MALFORMED, 0, "a comma before '%c'", closer);
        }
    } else if (UNLIKELY(*byte != closer)) {
        return lexer_expected(to_lexer(parser), closer == '}' ? "',' or '}'" : "',' or ']'");
    }
    return SCAL_OK;
}

static ALWAYS_INLINE int closer_of(const struct assembler *assembler) {
    return assembler_is_in_map(assembler) ? '}' : ']';
}

static ALWAYS_INLINE scal_status parse_leaf(struct parser *parser, int byte) {
    return byte == '"' ? parse_string(parser, false) : parse_scalar(parser, byte);
}

/* Each round starts at an entry of the open container, or at its end. */
static ALWAYS_INLINE scal_status parse_container(struct parser *parser, int byte) {
    struct assembler *assembler = parser->assembler;
    const size_t depth = assembler->depth;
    TRY(parse_opening(parser, byte == '{'));
    int closer = closer_of(assembler);
    byte = peek_token(parser);
    for (;;) {
        if (byte == closer) {
            parser->next++;
            TRY(assembler_close(assembler));
            if (assembler->depth == depth) {
                return SCAL_OK;
            }
            closer = closer_of(assembler);
        } else {
            TRY(closer == '}' ? parse_key(parser, &byte) : SCAL_OK);
            if (byte == '{' || byte == '[') {
                TRY(parse_opening(parser, byte == '{'));
                closer = closer_of(assembler);
                byte = peek_token(parser);
                continue;
            }
            TRY(parse_leaf(parser, byte));
        }
        TRY(parse_separator(parser, closer, &byte));
    }
}

scal_status parse_value(struct lexer *lexer, struct assembler *assembler) {
    const int byte = lexer_skip(lexer);
    if (byte == '{' || byte == '[') {
        struct parser parser = {lexer->next, lexer->end, lexer, assembler};
        TRY(parse_container(&parser, byte));
        lexer->next = parser.next;
        return SCAL_OK;
    }
    if (byte == '"') {
        scal_string string;
        lexer->next++;
        TRY(lexer_string(lexer, &string));
        return assembler_string(assembler, string);
    }
    struct slot slot;
    TRY(lexer_scalar(lexer, &slot));
    return assembler_push(assembler, slot);
}

scal_status parse_end(struct lexer *lexer) {
    const bool is_at_return = lexer_peek(lexer) == '\r';
    const int byte = lexer_skip(lexer);
    if (byte == END_OF_TEXT) {
        return lexer->failure;
    }
    if (lexer->is_one_line) {
        return lexer_expected(lexer, is_at_return ? "the end of the line (LF or CRLF, not CR alone)"
                                                  : "the end of the line after its value");
    }
    return lexer_expected(lexer, byte == '{' || byte == '['
                                     ? "the end of the text (for a value on each line, see 'lines')"
                                     : "the end of the text");
}
