/* Strings with escapes, with characters past ASCII, or cut by the end of a piece. */
#include "json/lexer.h"
#include "json/scan.h"

static scal_status append_character(struct lexer *lexer, uint32_t code) {
    TRY(buffer_reserve(&lexer->token, UTF8_MAX));
    buffer_commit(&lexer->token, utf8_write(buffer_end(&lexer->token), code));
    return SCAL_OK;
}

/* Notes half a surrogate pair, which shows at the character `back` before the next. */
static scal_status append_half_pair(struct lexer *lexer, size_t back) {
    if (lexer_is_relaxed(lexer)) {
        return append_character(lexer, REPLACEMENT_CHARACTER);
    }
    if (back == 0 && lexer_peek(lexer) == END_OF_TEXT) {
        return lexer_expected(lexer, "the rest of a surrogate pair");
    }
    return lexer_fail(lexer, SCAL_MALFORMED, back,
                      "half a surrogate pair (see the option 'relaxed')");
}

static scal_status read_hexadecimal(struct lexer *lexer, uint32_t *code) {
    *code = 0;
    for (int count = 0; count < 4; count++, lexer->next++) {
        const int byte = lexer_peek(lexer);
        const int letter = byte | ('a' - 'A');
        if (byte >= '0' && byte <= '9') {
            *code = *code << 4 | (uint32_t)(byte - '0');
        } else if (letter >= 'a' && letter <= 'f') {
            *code = *code << 4 | (uint32_t)(letter - 'a' + 10);
        } else {
            return lexer_expected(lexer, "a hexadecimal digit of a \\u escape");
        }
    }
    return SCAL_OK;
}

/* Reads what follows "\u". `high` is the first half of a pair that waits for its second, or 0. */
static scal_status read_unit(struct lexer *lexer, uint32_t *high) {
    const uint32_t first = *high;
    uint32_t code = 0;
    TRY(read_hexadecimal(lexer, &code));
    *high = is_high_surrogate(code) ? code : 0;
    if (first != 0 && is_low_surrogate(code)) {
        return append_character(lexer, join_surrogates(first, code));
    }
    /* After a D, only the second digit shows which half this is. */
    if (first != 0 || is_low_surrogate(code)) {
        TRY(append_half_pair(lexer, code >> 12 == 0xD ? 3 : 4));
    }
    return *high != 0 || is_low_surrogate(code) ? SCAL_OK : append_character(lexer, code);
}

static int unescaped(int letter) {
    switch (letter) {
    case '"':
    case '\\':
    case '/': return letter;
    case 'b': return '\b';
    case 'f': return '\f';
    case 'n': return '\n';
    case 'r': return '\r';
    case 't': return '\t';
    default: return 0;
    }
}

/* Reads all the escapes that stand in a row. */
static scal_status read_escapes(struct lexer *lexer) {
    uint32_t high = 0;
    while (lexer_peek(lexer) == '\\') {
        lexer->next++;
        const int letter = lexer_peek(lexer);
        if (letter == 'u') {
            lexer->next++;
            TRY(read_unit(lexer, &high));
            continue;
        }
        TRY(high != 0 ? append_half_pair(lexer, 0) : SCAL_OK);
        high = 0;
        if (unescaped(letter) == 0) {
            return lexer_expected(lexer, "an escape after '\\' (a backslash itself is \\\\)");
        }
        lexer->next++;
        TRY(append_character(lexer, (uint32_t)unescaped(letter)));
    }
    return high != 0 ? append_half_pair(lexer, 0) : SCAL_OK;
}

static COLD scal_status refuse_in_string(struct lexer *lexer, int byte) {
    if (byte == END_OF_TEXT) {
        return lexer_expected(lexer, "the closing quote of a string");
    }
    if (byte == '\n' || byte == '\r') {
        return lexer_fail(lexer, SCAL_MALFORMED, 0,
                          "a line break inside a string (close the string, or write \\n)");
    }
    return lexer_fail(lexer, SCAL_MALFORMED, 0, "%s inside a string (write \\u%04x)",
                      byte == '\t' ? "a tab" : "a control character", (unsigned)byte);
}

scal_status lexer_string(struct lexer *lexer, scal_string *string) {
    lexer->token.length = 0;
    for (;;) {
        const char *run = lexer->next;
        lexer->next = scan_text(run, lexer->end);
        *string = (scal_string){run, (size_t)(lexer->next - run)};
        if (lexer->token.length == 0 && lexer->next != lexer->end && *lexer->next == '"') {
            lexer->next++;
            return SCAL_OK;
        }
        TRY(buffer_append(&lexer->token, run, string->length));
        const int byte = lexer_peek(lexer);
        if (byte == '"') {
            lexer->next++;
            *string = buffer_text(&lexer->token);
            return SCAL_OK;
        }
        if (byte == '\\') {
            TRY(read_escapes(lexer));
        } else if (byte >= 0x80) {
            uint32_t code = 0;
            TRY(lexer_character(lexer, &code));
            TRY(append_character(lexer, code));
        } else if (byte < ' ') {
            return refuse_in_string(lexer, byte);
        }
    }
}
