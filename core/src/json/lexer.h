/* The lexer reads the tokens of a text that may come in pieces.
 *
 * These are the general paths: they take a token wherever it is cut, and say what is wrong with a
 * bad one. The parser tries each token in place first (parser.c), and comes here when it reaches
 * the end of a piece or meets anything unusual.
 *
 * Lines and columns are not counted on the way, but only for a message, and before a piece is
 * given up for the next. */
#ifndef SCAL_JSON_LEXER_H
#define SCAL_JSON_LEXER_H

#include "values/slot.h"
#include "json/buffer.h"
#include "json/source.h"

enum { END_OF_TEXT = -1, TOKEN_ROOM = 1024 };

struct place_in_text {
    size_t line;
    size_t column; /* in characters */
};

struct lexer {
    const char *next;
    const char *end;     /* of the piece */
    const char *counted; /* the byte of the piece that `place` is of */
    struct place_in_text place;
    struct source *source;
    bool is_one_line; /* the text is one of JSON Lines, and all of it is in the piece */
    /* Why the source failed. The text then seems to end, and every refusal gives this instead. */
    scal_status failure;
    struct buffer token; /* one that is not in the piece as it is */
    char token_room[TOKEN_ROOM];
};

/* Starts on all of `source`. */
void lexer_start(struct lexer *lexer, struct source *source, scal_resource *scratch);

/* Turns to a line that was taken from the source. */
void lexer_start_line(struct lexer *lexer, scal_string line, size_t number);

static inline void lexer_end(struct lexer *lexer) { buffer_free(&lexer->token); }

static inline bool lexer_is_relaxed(const struct lexer *lexer) { return lexer->source->is_relaxed; }

/* Goes on to the next piece, and returns as lexer_peek(). */
int lexer_refill(struct lexer *lexer);

/* The next byte, or END_OF_TEXT. `next++` passes it. */
static inline int lexer_peek(struct lexer *lexer) {
    return lexer->next != lexer->end ? (unsigned char)*lexer->next : lexer_refill(lexer);
}

/* Passes white space and comments, and peeks at what follows. A bad comment is a `failure`. */
int lexer_skip(struct lexer *lexer);

/* Reads a string whose opening quote has been passed. It is good until the lexer is next used. */
scal_status lexer_string(struct lexer *lexer, scal_string *string);

/* Reads a number, true, false or null; and refuses anything else as the start of a value. */
scal_status lexer_scalar(struct lexer *lexer, struct slot *slot);

/* Reads the character past ASCII that comes next, and refuses one that is not valid. */
scal_status lexer_character(struct lexer *lexer, uint32_t *code);

struct place_in_text lexer_place(struct lexer *lexer);

/* Fails with `status` at the character that came `back` before the next, on the same line. */
COLD scal_status lexer_fail(struct lexer *lexer, scal_status status, size_t back,
                            const char *format, ...) SCAL_PRINTF(4, 5);

/* Refuses what comes next, where `wanted` should be. */
COLD scal_status lexer_expected(struct lexer *lexer, const char *wanted);

#endif
