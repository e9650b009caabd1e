/* The bits and bytes of a word. Bits count from 0. */
#ifndef SCAL_BITS_H
#define SCAL_BITS_H

#include "support/compiler.h"

#include <stdint.h>

/* The word must not be 0. */
static inline unsigned lowest_bit(uint64_t word) {
#ifdef HAS_GNU_C
    return (unsigned)__builtin_ctzll(word);
#else
    unsigned bit = 0;
    while ((word >> bit & 1) == 0) {
        bit++;
    }
    return bit;
#endif
}

/* The word must not be 0. */
static inline unsigned highest_bit(uint64_t word) {
#ifdef HAS_GNU_C
    return 63 - (unsigned)__builtin_clzll(word);
#else
    unsigned bit = 63;
    while ((word >> bit & 1) == 0) {
        bit--;
    }
    return bit;
#endif
}

static inline unsigned count_ones(uint64_t word) {
#ifdef HAS_GNU_C
    return (unsigned)__builtin_popcountll(word);
#else
    unsigned count = 0;
    for (; word != 0; word &= word - 1) {
        count++;
    }
    return count;
#endif
}

static inline uint32_t reverse_bytes_32(uint32_t word) {
#ifdef HAS_GNU_C
    return __builtin_bswap32(word);
#else
    return word << 24 | (word & 0xFF00) << 8 | (word >> 8 & 0xFF00) | word >> 24;
#endif
}

static inline uint64_t reverse_bytes_64(uint64_t word) {
#ifdef HAS_GNU_C
    return __builtin_bswap64(word);
#else
    return (uint64_t)reverse_bytes_32((uint32_t)word) << 32 |
           reverse_bytes_32((uint32_t)(word >> 32));
#endif
}

#endif
