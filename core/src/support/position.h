/* Lua counts positions from 1 in 64 bits, and C counts indices from 0 in a size_t. */
#ifndef SCAL_POSITION_H
#define SCAL_POSITION_H

#include <stddef.h>
#include <stdint.h>

/* A position that a size_t cannot hold must not wrap into range, so
 * it stands for the nearest that it can hold, which no sequence has either. */
static inline size_t index_of_position(int64_t position) {
#if PTRDIFF_MAX < INT64_MAX
    position = position > PTRDIFF_MAX ? PTRDIFF_MAX : position;
    position = position < PTRDIFF_MIN ? PTRDIFF_MIN : position;
#endif
    return (size_t)position - 1;
}

#endif
