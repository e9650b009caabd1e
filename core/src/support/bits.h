/* Finding the set bits of a word. Bits count from 0, and the word must not be 0. */
#ifndef SCAL_BITS_H
#define SCAL_BITS_H

#include <stdint.h>

static inline unsigned lowest_bit(uint64_t word) {
#ifdef __GNUC__
    return (unsigned)__builtin_ctzll(word);
#else
    unsigned bit = 0;
    while ((word >> bit & 1) == 0) {
        bit++;
    }
    return bit;
#endif
}

static inline unsigned highest_bit(uint64_t word) {
#ifdef __GNUC__
    return 63 - (unsigned)__builtin_clzll(word);
#else
    unsigned bit = 63;
    while ((word >> bit & 1) == 0) {
        bit--;
    }
    return bit;
#endif
}

#endif
