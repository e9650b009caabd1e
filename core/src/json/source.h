/* A source turns what the caller has, one text or a reader's pieces, into pieces of UTF-8. It drops
 * a byte-order mark, and converts UTF-16 that has one. It leaves all checking to the parser: what
 * is not valid UTF-16 comes out as a byte that is not valid UTF-8. */
#ifndef SCAL_JSON_SOURCE_H
#define SCAL_JSON_SOURCE_H

#include "scal/json.h"
#include "support/support.h"

enum { CONVERTED_SIZE = 512 };

struct source {
    scal_reader reader; /* `read` is NULL once it has no more */
    scal_string unread; /* of the latest piece */
    enum { ENCODING_UNKNOWN, ENCODING_UTF8, ENCODING_UTF16_LE, ENCODING_UTF16_BE } encoding;
    bool is_relaxed;
    /* The start of a byte-order mark, or of a character of UTF-16, whose rest has not come yet. */
    size_t waiting_count;
    unsigned char waiting[4];
    char converted[CONVERTED_SIZE];
};

/* `reader`, which may be NULL, gives what follows `text`. */
void source_start(struct source *source, scal_string text, const scal_reader *reader,
                  bool is_relaxed);

/* The piece is empty only at the end, and is good until the next call. */
scal_status source_next(struct source *source, scal_string *piece);

/* Whether it is already known that no more will come. */
static inline bool source_is_spent(const struct source *source) {
    return source->reader.read == NULL && source->unread.length == 0 && source->waiting_count == 0;
}

static inline bool source_is_utf16(const struct source *source) {
    return source->encoding == ENCODING_UTF16_LE || source->encoding == ENCODING_UTF16_BE;
}

#endif
