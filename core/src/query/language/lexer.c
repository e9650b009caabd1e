#include "query/language/lexer.h"

#include "values/slot.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum { END_OF_TEXT = -1, NUMERAL_MAX = 200, NOT_A_DIGIT = 16 };

void lexer_complain(const struct lexer *lexer, size_t offset, const char *format, ...) {
    char cause[160] = "";
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    size_t column = 1;
    for (size_t index = 0; index < offset; index++) {
        /* The later bytes of a UTF-8 character take no column. */
        column += ((unsigned char)lexer->text.bytes[index] & 0xC0) != 0x80;
    }
    int shown = quoted_length(lexer->text);
    error_set("column %zu of \"%.*s%s\": %s", column, shown, lexer->text.bytes,
              (size_t)shown < lexer->text.length ? "..." : "", cause);
}

static int byte_at(const struct lexer *lexer, size_t offset) {
    return offset < lexer->text.length ? (unsigned char)lexer->text.bytes[offset] : END_OF_TEXT;
}

/* The functions of <ctype.h> would depend on the locale. */
static bool is_digit(int byte) { return byte >= '0' && byte <= '9'; }
static bool is_space(int byte) { return byte == ' ' || (byte >= '\t' && byte <= '\r'); }
static bool is_newline(int byte) { return byte == '\n' || byte == '\r'; }
static int lowered(int byte) { return byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte; }

static bool is_letter(int byte) {
    return byte == '_' || (lowered(byte) >= 'a' && lowered(byte) <= 'z');
}

static unsigned digit_value(int byte) {
    if (is_digit(byte)) {
        return (unsigned)(byte - '0');
    }
    return lowered(byte) >= 'a' && lowered(byte) <= 'f' ? (unsigned)(lowered(byte) - 'a' + 10)
                                                        : NOT_A_DIGIT;
}

static size_t end_of_name(const struct lexer *lexer, size_t offset) {
    while (is_letter(byte_at(lexer, offset)) || is_digit(byte_at(lexer, offset))) {
        offset++;
    }
    return offset;
}

/* A line ends with \n or \r, or with one of each. */
static size_t end_of_newline(const struct lexer *lexer, size_t offset) {
    int next = byte_at(lexer, offset + 1);
    return offset + (is_newline(next) && next != byte_at(lexer, offset) ? 2 : 1);
}

/* The length of `bracket`, any number of '=', and `bracket` again; 0 if that is not there. */
static size_t long_bracket_at(const struct lexer *lexer, size_t offset, int bracket) {
    size_t end = offset + 1;
    if (byte_at(lexer, offset) != bracket) {
        return 0;
    }
    while (byte_at(lexer, end) == '=') {
        end++;
    }
    return byte_at(lexer, end) == bracket ? end + 1 - offset : 0;
}

/* Decodes [[...]] to `lexer->strings`, and moves `offset` past it. */
static scal_status read_long_string(struct lexer *lexer, size_t *offset) {
    size_t width = long_bracket_at(lexer, *offset, '[');
    size_t next = *offset + width;
    next = is_newline(byte_at(lexer, next)) ? end_of_newline(lexer, next) : next;
    while (long_bracket_at(lexer, next, ']') != width) {
        int byte = byte_at(lexer, next);
        if (byte == END_OF_TEXT) {
            return BAD_TEXT(lexer, *offset, "this long bracket is never closed");
        }
        *lexer->strings++ = (char)(is_newline(byte) ? '\n' : byte);
        next = is_newline(byte) ? end_of_newline(lexer, next) : next + 1;
    }
    *offset = next + width;
    return SCAL_OK;
}

static scal_status skip_spaces_and_comments(struct lexer *lexer, size_t *offset) {
    for (;;) {
        while (is_space(byte_at(lexer, *offset))) {
            (*offset)++;
        }
        if (byte_at(lexer, *offset) != '-' || byte_at(lexer, *offset + 1) != '-') {
            return SCAL_OK;
        }
        *offset += 2;
        if (long_bracket_at(lexer, *offset, '[') != 0) {
            TRY(read_long_string(lexer, offset));
            continue;
        }
        while (*offset < lexer->text.length && !is_newline(byte_at(lexer, *offset))) {
            (*offset)++;
        }
    }
}

/* Reads from `least` to `most` digits, unless their value is over `greatest`. */
static bool read_digits(const struct lexer *lexer, size_t *offset, unsigned base, size_t least,
                        size_t most, uint64_t greatest, uint64_t *value) {
    size_t count = 0;
    for (*value = 0; count < most && digit_value(byte_at(lexer, *offset)) < base; count++) {
        *value = *value * base + digit_value(byte_at(lexer, (*offset)++));
        if (*value > greatest) {
            return false;
        }
    }
    return count >= least;
}

/* As Lua does, this writes any number below 2^31, in up to six bytes. */
static void write_utf8(struct lexer *lexer, uint64_t code) {
    unsigned later = 0;
    while (code >= (later == 0 ? UINT64_C(0x80) : UINT64_C(0x40) << (5 * later))) {
        later++;
    }
    *lexer->strings++ = (char)(later == 0 ? code : (0xFF80U >> later & 0xFF) | code >> (6 * later));
    while (later-- != 0) {
        *lexer->strings++ = (char)(0x80 | (code >> (6 * later) & 0x3F));
    }
}

/* Decodes what follows a backslash, and moves `offset` past it. */
static bool read_escape(struct lexer *lexer, size_t *offset) {
    static const char letters[] = "abfnrtv\\\"'";
    static const char meanings[] = "\a\b\f\n\r\t\v\\\"'";
    int byte = byte_at(lexer, *offset);
    const char *letter = byte > 0 ? strchr(letters, byte) : NULL;
    uint64_t value = '\n';
    bool is_valid = true;
    if (is_digit(byte)) {
        is_valid = read_digits(lexer, offset, 10, 1, 3, UINT8_MAX, &value);
    } else if (is_newline(byte)) {
        *offset = end_of_newline(lexer, *offset);
    } else if (byte == 'z') {
        while (is_space(byte_at(lexer, ++*offset))) {
        }
        return true;
    } else if (byte == 'u') {
        *offset += 2;
        is_valid = byte_at(lexer, *offset - 1) == '{' &&
                   read_digits(lexer, offset, 16, 1, SIZE_MAX, INT32_MAX, &value) &&
                   byte_at(lexer, (*offset)++) == '}';
        write_utf8(lexer, is_valid ? value : 0);
        return is_valid;
    } else {
        (*offset)++;
        value = letter != NULL ? (unsigned char)meanings[letter - letters] : 0;
        is_valid = letter != NULL ||
                   (byte == 'x' && read_digits(lexer, offset, 16, 2, 2, UINT8_MAX, &value));
    }
    *lexer->strings++ = (char)value;
    return is_valid;
}

static scal_status read_quoted_string(struct lexer *lexer, size_t *offset) {
    size_t start = *offset;
    for ((*offset)++; byte_at(lexer, *offset) != byte_at(lexer, start);) {
        size_t here = (*offset)++;
        int byte = byte_at(lexer, here);
        if (byte == END_OF_TEXT || is_newline(byte)) {
            return BAD_TEXT(lexer, start, "this string is never closed");
        }
        if (byte != '\\') {
            *lexer->strings++ = (char)byte;
        } else if (!read_escape(lexer, offset)) {
            return BAD_TEXT(lexer, here, "Lua has no such escape");
        }
    }
    (*offset)++;
    return SCAL_OK;
}

/* Hexadecimal digits wrap around; decimal ones that do not fit make a float. */
static bool digits_as_integer(const char *digits, size_t count, unsigned base, scal_value *value) {
    uint64_t integer = 0;
    for (size_t index = 0; index < count; index++) {
        unsigned digit = digit_value(digits[index]);
        if (base == 10 && integer > ((uint64_t)INT64_MAX - digit) / 10) {
            return false;
        }
        integer = integer * base + digit;
    }
    *value = scal_integer((int64_t)integer);
    return true;
}

/* Reads "e-7" or "p3", from the letter on. One too large for any float is cut down. */
static bool read_exponent(const struct lexer *lexer, size_t *offset, long *exponent) {
    int sign = byte_at(lexer, ++*offset);
    *offset += sign == '-' || sign == '+';
    size_t start = *offset;
    for (; is_digit(byte_at(lexer, *offset)); (*offset)++) {
        *exponent = *exponent < 100000 ? *exponent * 10 + byte_at(lexer, *offset) - '0' : *exponent;
    }
    *exponent = sign == '-' ? -*exponent : *exponent;
    return *offset != start;
}

/* strtod() wants the locale's decimal sign, so it gets none: 1.25 becomes 125e-2. */
static NOINLINE scal_status read_numeral(struct lexer *lexer, size_t *offset, scal_value *value) {
    size_t start = *offset;
    bool is_hex = byte_at(lexer, start) == '0' && lowered(byte_at(lexer, start + 1)) == 'x';
    unsigned base = is_hex ? 16 : 10;
    char numeral[NUMERAL_MAX + 32] = "0x";
    char *digits = numeral + 2;
    size_t count = 0;
    size_t point = SIZE_MAX;
    for (*offset += is_hex ? 2 : 0; count < NUMERAL_MAX; (*offset)++) {
        int byte = byte_at(lexer, *offset);
        if (digit_value(byte) < base) {
            digits[count++] = (char)byte;
        } else if (byte == '.' && point == SIZE_MAX) {
            point = count;
        } else {
            break;
        }
    }
    long exponent = 0;
    bool has_exponent = lowered(byte_at(lexer, *offset)) == (is_hex ? 'p' : 'e');
    if (count == 0 || (has_exponent && !read_exponent(lexer, offset, &exponent)) ||
        end_of_name(lexer, *offset) != *offset || byte_at(lexer, *offset) == '.') {
        return BAD_TEXT(lexer, start, "this number is malformed");
    }
    if (point != SIZE_MAX || has_exponent || !digits_as_integer(digits, count, base, value)) {
        exponent -= (long)(count - size_min(point, count)) * (is_hex ? 4 : 1);
        (void)snprintf(digits + count, 24, "%c%ld", is_hex ? 'p' : 'e', exponent);
        *value = scal_float(strtod(is_hex ? numeral : digits, NULL));
    }
    return SCAL_OK;
}

static scal_status read_symbol(const struct lexer *lexer, size_t *offset) {
    static const char *const pairs[] = {"//", "..", "<<", ">>", "<=", ">=", "==", "~="};
    int byte = byte_at(lexer, *offset);
    for (size_t index = 0; index < COUNT_OF(pairs); index++) {
        if (byte == pairs[index][0] && byte_at(lexer, *offset + 1) == pairs[index][1]) {
            *offset += 2;
            return SCAL_OK;
        }
    }
    if (byte == '!') {
        return BAD_TEXT(lexer, *offset, "Lua has no '!'; write '~=' or 'not'");
    }
    if (byte <= ' ' || byte > '~') {
        return BAD_TEXT(lexer, *offset, "the byte %d belongs in a string, as in @[\"odd name\"]",
                        byte);
    }
    (*offset)++;
    /* "@key" is one token, but "@and" is two. */
    if (byte == '@' && end_of_name(lexer, *offset) == *offset + 3 &&
        memcmp(lexer->text.bytes + *offset, "key", 3) == 0) {
        *offset += 3;
    }
    return SCAL_OK;
}

static scal_status read_lexeme(struct lexer *lexer, struct lexeme *lexeme) {
    size_t from = lexeme->from;
    int byte = byte_at(lexer, from);
    int next = byte_at(lexer, from + 1);
    if (byte == END_OF_TEXT) {
        return SCAL_OK;
    }
    if (is_letter(byte) || (byte == '$' && is_letter(next))) {
        size_t start = from + (byte == '$');
        lexeme->type = byte == '$' ? LEXEME_PARAMETER : LEXEME_NAME;
        lexeme->to = end_of_name(lexer, start);
        lexeme->value = scal_bytes(lexer->text.bytes + start, lexeme->to - start);
        return SCAL_OK;
    }
    lexeme->type = LEXEME_LITERAL;
    if (is_digit(byte) || (byte == '.' && is_digit(next))) {
        return read_numeral(lexer, &lexeme->to, &lexeme->value);
    }
    if (byte == '"' || byte == '\'' || long_bracket_at(lexer, from, '[') != 0) {
        const char *start = lexer->strings;
        TRY(byte == '[' ? read_long_string(lexer, &lexeme->to)
                        : read_quoted_string(lexer, &lexeme->to));
        lexeme->value = scal_bytes(start, (size_t)(lexer->strings - start));
        return SCAL_OK;
    }
    lexeme->type = LEXEME_SYMBOL;
    return read_symbol(lexer, &lexeme->to);
}

scal_status lexer_advance(struct lexer *lexer) {
    size_t offset = lexer->current.to;
    lexer->previous_end = offset;
    TRY(skip_spaces_and_comments(lexer, &offset));
    lexer->current = (struct lexeme){.type = LEXEME_END, .from = offset, .to = offset};
    return read_lexeme(lexer, &lexer->current);
}

bool lexer_is_at(const struct lexer *lexer, const char *spelling) {
    const struct lexeme *current = &lexer->current;
    const char *bytes = lexer->text.bytes + current->from;
    return (current->type == LEXEME_SYMBOL || current->type == LEXEME_NAME) &&
           bytes[0] == spelling[0] &&
           strings_equal((scal_string){bytes, current->to - current->from},
                         (scal_string){spelling, strlen(spelling)});
}
