/* Moving through the text, and saying where it went wrong. */
#include "json/lexer.h"

#include "json/scan.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

enum { CAUSE_SIZE = 200 };

void lexer_start(struct lexer *lexer, struct source *source, scal_resource *scratch) {
    lexer->next = lexer->end = lexer->counted = "";
    lexer->place = (struct place_in_text){1, 1};
    lexer->source = source;
    lexer->is_one_line = false;
    lexer->failure = SCAL_OK;
    lexer->token = buffer_in(lexer->token_room, sizeof lexer->token_room, scratch);
}

void lexer_start_line(struct lexer *lexer, scal_string line, size_t number) {
    lexer->next = lexer->counted = line.bytes;
    lexer->end = line.bytes + line.length;
    lexer->place = (struct place_in_text){number, 1};
    lexer->is_one_line = true;
}

struct place_in_text lexer_place(struct lexer *lexer) {
    struct place_in_text place = lexer->place;
    const char *from = lexer->counted;
    const char *newline = NULL;
    while ((newline = memchr(from, '\n', (size_t)(lexer->next - from))) != NULL) {
        place = (struct place_in_text){place.line + 1, 1};
        from = newline + 1;
    }
    for (; lexer->next - from >= 8; from += 8) {
        uint64_t word = word_load(from);
        uint64_t continuations = (word >> 7) & ~(word >> 6) & EVERY_BYTE(1);
        place.column += 8 - (size_t)(continuations * EVERY_BYTE(1) >> 56);
    }
    for (; from != lexer->next; from++) {
        place.column += !is_continuation((unsigned char)*from);
    }
    lexer->counted = from;
    lexer->place = place;
    return place;
}

int lexer_refill(struct lexer *lexer) {
    ASSERT(lexer->next == lexer->end);
    if (lexer->is_one_line || lexer->failure != SCAL_OK || source_is_spent(lexer->source)) {
        return END_OF_TEXT;
    }
    (void)lexer_place(lexer);
    scal_string piece = {"", 0};
    lexer->failure = source_next(lexer->source, &piece);
    lexer->next = lexer->counted = piece.bytes;
    lexer->end = piece.bytes + piece.length;
    return piece.length != 0 ? (unsigned char)*lexer->next : END_OF_TEXT;
}

scal_status lexer_fail(struct lexer *lexer, scal_status status, size_t back, const char *format,
                       ...) {
    TRY(lexer->failure);
    char cause[CAUSE_SIZE] = "";
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    struct place_in_text place = lexer_place(lexer);
    return FAIL(status, "line %zu, column %zu: %s", place.line, place.column - back, cause);
}

scal_status lexer_character(struct lexer *lexer, uint32_t *code) {
    const int lead = lexer_peek(lexer);
    const size_t length = utf8_length(lead);
    size_t count = 0;
    *code = (uint32_t)lead & (0x7FU >> length);
    while (count < length) {
        int byte = lexer_peek(lexer);
        if (byte == END_OF_TEXT && !lexer->is_one_line) {
            return lexer_fail(lexer, SCAL_MALFORMED, 1,
                              "the text is cut off inside a character, or is not UTF-8");
        }
        if (count == 1 ? !utf8_may_follow(lead, byte) : count > 1 && !is_continuation(byte)) {
            break;
        }
        *code = count++ != 0 ? *code << 6 | ((uint32_t)byte & 0x3F) : *code;
        lexer->next++;
    }
    if (length != 0 && count == length) {
        return SCAL_OK;
    }
    if (source_is_utf16(lexer->source)) {
        return lexer_fail(lexer, SCAL_MALFORMED, 0,
                          "the text is not UTF-16: it has half a character, or is cut off");
    }
    return lexer_fail(lexer, SCAL_MALFORMED, count != 0,
                      "the text is not UTF-8 (byte 0x%02X); convert it, or save it as UTF-8",
                      (unsigned)lead);
}

/* What a byte of ASCII is called, where showing it would not help. */
static const char *byte_name(int byte) {
    switch (byte) {
    case '\0': return "a zero byte (UTF-16 needs a byte-order mark)";
    case '\t': return "a tab";
    case '\n':
    case '\r': return "the end of the line";
    case ' ': return "a space";
    case '\'': return "a single quote";
    default: return NULL;
    }
}

scal_status lexer_expected(struct lexer *lexer, const char *wanted) {
    const int byte = lexer_peek(lexer);
    if (byte == END_OF_TEXT) {
        return lexer_fail(lexer, SCAL_MALFORMED, 0,
                          "the %s is cut off: it ends where %s should be%s",
                          lexer->is_one_line ? "line" : "text", wanted,
                          lexer->is_one_line ? " (a value must be all on one line)" : "");
    }
    if (byte_name(byte) != NULL) {
        return lexer_fail(lexer, SCAL_MALFORMED, 0, "expected %s, found %s", wanted,
                          byte_name(byte));
    }
    if (byte > ' ' && byte < 0x7F) {
        return lexer_fail(lexer, SCAL_MALFORMED, 0, "expected %s, found '%c'", wanted, byte);
    }
    uint32_t code = (uint32_t)byte;
    TRY(byte >= 0x80 ? lexer_character(lexer, &code) : SCAL_OK);
    return lexer_fail(lexer, SCAL_MALFORMED, byte >= 0x80, "expected %s, found U+%04" PRIX32,
                      wanted, code);
}

/* Passes a comment, from after its first slash. */
static scal_status skip_comment(struct lexer *lexer) {
    const int opener = lexer_peek(lexer);
    if (!lexer_is_relaxed(lexer)) {
        return lexer_fail(lexer, SCAL_MALFORMED, 1, "%s",
                          opener == '/' || opener == '*' ? "a comment (see the option 'relaxed')"
                                                         : "a '/' outside a string");
    }
    if (opener != '/' && opener != '*') {
        return lexer_expected(lexer, "the '/' or '*' of a comment");
    }
    lexer->next++;
    for (int previous = 0;;) {
        const int byte = lexer_peek(lexer);
        if (opener == '/' && (byte == '\n' || byte == '\r' || byte == END_OF_TEXT)) {
            return lexer->failure;
        }
        if (byte == END_OF_TEXT) {
            return lexer_expected(lexer, "the end of a comment");
        }
        if (byte >= 0x80) {
            uint32_t code = 0;
            TRY(lexer_character(lexer, &code));
        } else {
            lexer->next++;
        }
        if (opener == '*' && previous == '*' && byte == '/') {
            return SCAL_OK;
        }
        previous = byte;
    }
}

int lexer_skip(struct lexer *lexer) {
    while (lexer->failure == SCAL_OK) {
        lexer->next = scan_space(lexer->next, lexer->end);
        const int byte = lexer_peek(lexer);
        if (byte == '/') {
            lexer->next++;
            lexer->failure = skip_comment(lexer);
        } else if (!is_space(byte)) {
            return byte;
        }
    }
    lexer->end = lexer->next;
    return END_OF_TEXT;
}
