/* Arithmetic on 64-bit words, each with the compiler's own way and a way in plain C. Defining
 * SCAL_PORTABLE chooses plain C everywhere, as one of the tests does. */
#ifndef SCAL_JSON_WORDS_H
#define SCAL_JSON_WORDS_H

#include "support/bits.h"

#include <stdint.h>
#include <string.h>

#if defined(HAS_GNU_C) && IS_LITTLE_ENDIAN
#define HAS_LOW_BYTE_FIRST
#endif

#define EVERY_BYTE(byte) (UINT64_C(0x0101010101010101) * (byte))

/* Eight bytes of text as a word, with the first in the lowest place. */
static inline uint64_t word_load(const char *bytes) {
    uint64_t word = 0;
#ifdef HAS_LOW_BYTE_FIRST
    memcpy(&word, bytes, sizeof word);
#else
    for (unsigned index = 0; index < sizeof word; index++) {
        word |= (uint64_t)(unsigned char)bytes[index] << (8 * index);
    }
#endif
    return word;
}

static inline void word_store(char *bytes, uint64_t word) {
#ifdef HAS_LOW_BYTE_FIRST
    memcpy(bytes, &word, sizeof word);
#else
    for (unsigned index = 0; index < sizeof word; index++) {
        bytes[index] = (char)(word >> (8 * index) & 0xFF);
    }
#endif
}

/* `word` is not 0. */
static inline unsigned word_leading_zeros(uint64_t word) { return 63 - highest_bit(word); }

struct wide {
    uint64_t high;
    uint64_t low;
};

static inline struct wide word_multiply(uint64_t left, uint64_t right) {
#if defined(HAS_GNU_C) && defined(__SIZEOF_INT128__)
    __extension__ unsigned __int128 product = (unsigned __int128)left * right;
    return (struct wide){(uint64_t)(product >> 64), (uint64_t)product};
#else
    const uint64_t half = UINT32_MAX;
    uint64_t inner = (left >> 32) * (right & half) + ((left & half) * (right & half) >> 32);
    uint64_t outer = (left & half) * (right >> 32) + (inner & half);
    return (struct wide){(left >> 32) * (right >> 32) + (inner >> 32) + (outer >> 32),
                         left * right};
#endif
}

/* The highest 128 of the product's 192 bits. */
static inline struct wide wide_multiply(struct wide left, uint64_t right) {
    struct wide product = word_multiply(left.high, right);
    uint64_t below = word_multiply(left.low, right).high;
    product.low += below;
    product.high += product.low < below;
    return product;
}

#endif
