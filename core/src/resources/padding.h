/* Alignment on top of an allocator that offers too little: ask for more, and remember where the
 * real block starts just before the aligned one. */
#ifndef SCAL_PADDING_H
#define SCAL_PADDING_H

#include "support/support.h"

#include <string.h>

static inline size_t padded_size(size_t size, size_t alignment, size_t offered) {
    return alignment <= offered ? size : size + alignment + sizeof(void *);
}

static inline void *padded_block(void *raw, size_t alignment, size_t offered) {
    if (alignment <= offered) {
        return raw;
    }
    char *block = (char *)raw + sizeof raw;
    block += padding_for(block, alignment);
    memcpy(block - sizeof raw, &raw, sizeof raw);
    return block;
}

static inline void *padded_origin(void *block, size_t alignment, size_t offered) {
    void *raw = block;
    if (alignment > offered) {
        memcpy(&raw, (char *)block - sizeof raw, sizeof raw);
    }
    return raw;
}

#endif
