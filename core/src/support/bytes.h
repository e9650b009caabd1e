/* Searching in bytes, which C11's library cannot do. */
#ifndef SCAL_BYTES_H
#define SCAL_BYTES_H

#include <string.h>

/* The first place where `needle`, which is not empty, occurs in `text`; or NULL. */
static inline const char *find_bytes(const char *text, size_t length, const char *needle,
                                     size_t needle_length) {
#if !defined(_WIN32) && !defined(SCAL_PORTABLE)
    return memmem(text, length, needle, needle_length);
#else
    while (length >= needle_length) {
        const char *start = memchr(text, needle[0], length - needle_length + 1);
        if (start == NULL || memcmp(start, needle, needle_length) == 0) {
            return start;
        }
        length -= (size_t)(start + 1 - text);
        text = start + 1;
    }
    return NULL;
#endif
}

#endif
