/* From numbers to their text. Each function returns the end of what it wrote, and may have
 * scribbled on the rest of NUMBER_ROOM bytes. */
#ifndef SCAL_JSON_NUMBER_WRITE_H
#define SCAL_JSON_NUMBER_WRITE_H

#include "support/support.h"

enum { NUMBER_ROOM = 40 };

char *write_integer(char *out, int64_t integer);

/* Writes a finite float with the fewest digits that read back exactly, and with a point or an
 * exponent: 69.01, 3.0, 1e+100. */
NOINLINE char *write_float(char *out, double number);

#endif
