/* What decoding a whole text and decoding line by line share. */
#ifndef SCAL_JSON_DECODE_H
#define SCAL_JSON_DECODE_H

#include "json/lexer.h"

/* Decodes all that the lexer has. The value is nil if that is only white space and comments, and
 * after a failure. */
scal_status decode_document(struct lexer *lexer, scal_allocator *allocator,
                            scal_json_document *document);

static inline void document_clear(scal_json_document *document) {
    *document = (scal_json_document){.value = scal_nil()};
}

#endif
