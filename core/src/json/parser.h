/* The parser: JSON's grammar, as one loop that pushes what it reads to an assembler. The assembler
 * knows which containers are open, so the parser keeps no stack of its own. */
#ifndef SCAL_JSON_PARSER_H
#define SCAL_JSON_PARSER_H

#include "containers/building/assembler.h"
#include "json/lexer.h"

/* Reads one value and gives it to the assembler. If that has no container open, the next byte must
 * be '[' or '{'. */
scal_status parse_value(struct lexer *lexer, struct assembler *assembler);

/* Refuses anything but white space and comments up to the end of the text. */
scal_status parse_end(struct lexer *lexer);

#endif
