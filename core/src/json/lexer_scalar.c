/* Numbers and words that are bad, unusual, or cut by the end of a piece. */
#include "json/lexer.h"
#include "json/number_read.h"

#include <math.h>

/* Reads `word`, whose first letter is next. */
static scal_status read_word(struct lexer *lexer, const char *word, const char *wanted) {
    for (; *word != '\0'; word++, lexer->next++) {
        if (lexer_peek(lexer) != *word) {
            return lexer_expected(lexer, wanted);
        }
    }
    return SCAL_OK;
}

static scal_status read_non_finite(struct lexer *lexer, double number, struct slot *slot) {
    const char *word = isnan(number) ? "NaN" : "Infinity";
    *slot = slot_of_float(number);
    if (lexer_is_relaxed(lexer)) {
        return read_word(lexer, word, isnan(number) ? "the rest of NaN" : "the rest of Infinity");
    }
    /* The letter is wrong whatever follows, but the cause depends on the word. */
    size_t count = 0;
    for (; word[count] != '\0' && lexer_peek(lexer) == word[count]; count++) {
        lexer->next++;
    }
    return word[count] == '\0'
               ? lexer_fail(lexer, SCAL_MALFORMED, count,
                            "%s, which JSON does not have (see the option 'relaxed')", word)
               : lexer_fail(lexer, SCAL_MALFORMED, count, "expected a value, found '%c'", word[0]);
}

/* Copies all that could be part of the number into `token`. */
static scal_status gather_number(struct lexer *lexer) {
    lexer->token.length = 0;
    while (can_be_in_number(lexer_peek(lexer))) {
        const char *run = lexer->next;
        while (lexer->next != lexer->end && can_be_in_number(*lexer->next)) {
            lexer->next++;
        }
        TRY(buffer_append(&lexer->token, run, (size_t)(lexer->next - run)));
    }
    return lexer->failure;
}

static scal_status read_number(struct lexer *lexer, struct slot *slot) {
    TRY(gather_number(lexer));
    const size_t length = lexer->token.length;
    const char *stop = lexer->token.bytes;
    if (length == 1 && *stop == '-' && lexer_peek(lexer) == 'I') {
        return read_non_finite(lexer, -HUGE_VAL, slot);
    }
    const enum number_fault fault = number_read(&stop, buffer_end(&lexer->token), slot);
    const size_t left = (size_t)(buffer_end(&lexer->token) - stop);
    if (fault == NUMBER_IS_TOO_LARGE) {
        return lexer_fail(lexer, SCAL_MALFORMED, length, "a number that is too large for a float");
    }
    if (fault == NUMBER_HAS_LEADING_ZERO) {
        return lexer_fail(lexer, SCAL_MALFORMED, left, "a number with a leading zero");
    }
    if (left != 0) {
        return lexer_fail(lexer, SCAL_MALFORMED, left, "expected %s, found '%c'",
                          fault == NUMBER_LACKS_DIGIT ? "a digit" : "the end of the number", *stop);
    }
    return fault == NUMBER_LACKS_DIGIT ? lexer_expected(lexer, "a digit") : SCAL_OK;
}

scal_status lexer_scalar(struct lexer *lexer, struct slot *slot) {
    const int byte = lexer_peek(lexer);
    switch (byte) {
    case 't':
        *slot = slot_make(TAG_BOOLEAN, true);
        return read_word(lexer, "true", "the rest of true");
    case 'f':
        *slot = slot_make(TAG_BOOLEAN, false);
        return read_word(lexer, "false", "the rest of false");
    case 'n':
        *slot = slot_make(TAG_POINTER, 0);
        return read_word(lexer, "null", "the rest of null");
    case 'N': return read_non_finite(lexer, NAN, slot);
    case 'I': return read_non_finite(lexer, HUGE_VAL, slot);
    default:
        return byte == '-' || is_digit(byte) ? read_number(lexer, slot)
                                             : lexer_expected(lexer, "a value");
    }
}
