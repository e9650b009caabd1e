/* What becomes of a text, as something to compare. The tests and the fuzzer share it. */
#ifndef SCAL_TEST_JSON_OUTCOME_H
#define SCAL_TEST_JSON_OUTCOME_H

#include "scal/scal.h"

/* Bytes from malloc, with a zero after them. */
struct collected {
    char *bytes;
    size_t length;
};

/* A writer whose context is a struct collected. */
scal_status collect(void *context, const char *bytes, size_t length);

/* A reader that gives `step` bytes at a time. Each piece is a block of just its size, which the
 * next read frees, so that a sanitizer sees a read past one or after it. */
struct pieces {
    scal_string unread;
    size_t step;
    char *block;
};

scal_status read_pieces(void *context, scal_string *piece);
void pieces_end(struct pieces *pieces);

struct outcome {
    scal_status status;
    struct collected text; /* the value encoded again, or the message */
};

/* Decodes `text` into `resource`: in pieces of `step` bytes, or whole if that is 0. */
struct outcome outcome_of(scal_resource *resource, scal_string text, size_t step,
                          const scal_json_options *options);

bool outcomes_agree(const struct outcome *left, const struct outcome *right);
void outcome_free(struct outcome *outcome);

#endif
