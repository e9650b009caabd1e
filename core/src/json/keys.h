/* The keys of a map that are not strings. They decide whether it is written as an array, and their
 * text may be that of another key. */
#ifndef SCAL_JSON_KEYS_H
#define SCAL_JSON_KEYS_H

#include "containers/reading/visitor.h"
#include "json/number_write.h"

static inline char *write_boolean(char *out, bool boolean) {
    memcpy(out, boolean ? "true\0" : "false", sizeof "false");
    return out + strlen("false") - boolean;
}

static inline char *write_null(char *out) {
    memcpy(out, "null", sizeof "null");
    return out + strlen("null");
}

/* Writes a boolean, a finite number or null, as number_write.h does. NULL for any other value. */
char *write_scalar(char *out, const scal_value *value);

/* Gives the text of a key, in `room` if it is no string. False for a key that has none. */
bool key_text(const scal_value *key, char room[NUMBER_ROOM], scal_string *text);

enum numbering { NOT_NUMBERED, NUMBERED_IN_ORDER, NUMBERED_OUT_OF_ORDER };

/* Looks at all the keys of the visitor's innermost map. Tells whether they are just 1 to n, and
 * refuses two that have one text. */
scal_status keys_survey(const struct visitor *visitor, enum numbering *numbering);

#endif
