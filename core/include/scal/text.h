/* The string kind: mutable bytes that also serve as a stream. */
#ifndef SCAL_TEXT_H
#define SCAL_TEXT_H

#include "scal/container.h"

SCAL_BEGIN_DECLARATIONS

/* Appends strings, numbers (written as Lua writes them) and other string containers. */
SCAL_API scal_status scal_append(const scal_container *container, const scal_value *values,
                                 size_t count);

/* Appends as printf formats. No argument may point into the string itself. */
SCAL_API scal_status scal_format(const scal_container *container, const char *format, ...)
    SCAL_PRINTF(2, 3);

/* Reads the bytes from `from` up to, not including, `to`; both are clipped to the size. Only a
 * result that reaches the end has a zero byte after it. */
SCAL_API scal_status scal_sub(const scal_container *container, size_t from, size_t to,
                              scal_value *result);

SCAL_END_DECLARATIONS

#endif
