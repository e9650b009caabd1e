/* Values as text. */
#ifndef SCAL_INTERNAL_TEXT_H
#define SCAL_INTERNAL_TEXT_H

#include "containers/reading/view.h"
#include "values/number.h"

/* The bytes of a string container. */
static inline scal_string view_text(const struct view *view) {
    const char *bytes = view_data(view);
    return (scal_string){bytes != NULL ? bytes : "", view->size};
}

/* The text of a string, a string container, or a number, which is written into `scratch`. */
scal_status value_text(const scal_value *value, char scratch[NUMBER_TEXT_SIZE], scal_string *text);

/* Appends the text of each value to a string: all, or none. */
scal_status text_append(struct node *node, const scal_value *values, size_t count);

#endif
