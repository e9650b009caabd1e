/* Splits an expression into tokens, by Lua's rules for names, numerals, strings and comments. */
#ifndef SCAL_QUERY_LEXER_H
#define SCAL_QUERY_LEXER_H

#include "query/language/program.h"

enum lexeme_type {
    LEXEME_END,
    LEXEME_LITERAL, /* a number or a string */
    LEXEME_NAME,    /* reserved words too */
    LEXEME_PARAMETER,
    LEXEME_SYMBOL /* "+", "//", "@", "@key" */
};

struct lexeme {
    enum lexeme_type type;
    size_t from, to;
    scal_value value; /* of a literal; of a name or a parameter, the name */
};

struct lexer {
    scal_string text;
    char *strings; /* where the next string is decoded to; as many bytes as the text has suffice */
    struct lexeme current;
    size_t previous_end; /* of the token before `current` */
};

/* Moves on to the next token. */
scal_status lexer_advance(struct lexer *lexer);

/* Whether the current token is the symbol or the name `spelling`. */
bool lexer_is_at(const struct lexer *lexer, const char *spelling);

/* Sets the message for a bad expression, with the column of the byte at `offset`. */
COLD void lexer_complain(const struct lexer *lexer, size_t offset, const char *format, ...)
    SCAL_PRINTF(3, 4);

#define BAD_TEXT(lexer, offset, ...) (lexer_complain(lexer, offset, __VA_ARGS__), SCAL_BAD_ARGUMENT)

#endif
