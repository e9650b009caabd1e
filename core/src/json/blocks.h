/* Looking at a block of text at once: 16 bytes with SSE2 or NEON, and otherwise 8 in a word.
 *
 * Each function returns marks: 0 if no byte is of the sort that it looks for, and otherwise a
 * number from which first_mark() tells the first that is.
 * - A special byte is one that a string cannot simply have: a quote, a backslash, a control
 *   character, or part of a character past ASCII, which must be checked.
 * - A solid byte is any but JSON's four kinds of white space. */
#ifndef SCAL_JSON_BLOCKS_H
#define SCAL_JSON_BLOCKS_H

#include "json/words.h"

#include <stdbool.h>

static inline bool is_special(unsigned char byte) {
    return byte < ' ' || byte >= 0x80 || byte == '"' || byte == '\\';
}

static inline bool is_space(int byte) {
    return byte == ' ' || byte == '\n' || byte == '\r' || byte == '\t';
}

/* The same for the bytes of a word. A borrow can add false marks, but only after a true one. */
static inline uint64_t word_specials(uint64_t word) {
    uint64_t controls = word - EVERY_BYTE(' ');
    uint64_t quotes = (word ^ EVERY_BYTE('"')) - EVERY_BYTE(1);
    uint64_t backslashes = (word ^ EVERY_BYTE('\\')) - EVERY_BYTE(1);
    return (word | controls | quotes | backslashes) & EVERY_BYTE(0x80);
}

#if defined(__SSE2__) && !defined(SCAL_PORTABLE)
#include <emmintrin.h>

enum { BLOCK_SIZE = 16, MARK_BITS = 1 };

static inline __m128i block_matches(__m128i block, char byte) {
    return _mm_cmpeq_epi8(block, _mm_set1_epi8(byte));
}

static inline uint64_t block_specials(const char *bytes) {
    __m128i block = _mm_loadu_si128((const void *)bytes);
    /* The comparison is signed, so bytes past ASCII are less than a space too. */
    __m128i outside = _mm_cmplt_epi8(block, _mm_set1_epi8(' '));
    __m128i marks = _mm_or_si128(block_matches(block, '"'), block_matches(block, '\\'));
    return (unsigned)_mm_movemask_epi8(_mm_or_si128(outside, marks));
}

static inline uint64_t block_solids(const char *bytes) {
    __m128i block = _mm_loadu_si128((const void *)bytes);
    __m128i blanks = _mm_or_si128(block_matches(block, ' '), block_matches(block, '\t'));
    __m128i breaks = _mm_or_si128(block_matches(block, '\n'), block_matches(block, '\r'));
    return (unsigned)_mm_movemask_epi8(_mm_or_si128(blanks, breaks)) ^ 0xFFFFU;
}

#elif defined(__ARM_NEON) && defined(HAS_LOW_BYTE_FIRST)
#include <arm_neon.h>

enum { BLOCK_SIZE = 16, MARK_BITS = 4 };

static inline uint8x16_t block_matches(uint8x16_t block, uint8_t byte) {
    return vceqq_u8(block, vdupq_n_u8(byte));
}

/* Narrows each byte, which is all ones or all zeros, to four bits. */
static inline uint64_t block_marks(uint8x16_t matches) {
    return vget_lane_u64(vreinterpret_u64_u8(vshrn_n_u16(vreinterpretq_u16_u8(matches), 4)), 0);
}

static inline uint64_t block_specials(const char *bytes) {
    uint8x16_t block = vld1q_u8((const uint8_t *)bytes);
    uint8x16_t outside = vcltq_s8(vreinterpretq_s8_u8(block), vdupq_n_s8(' '));
    uint8x16_t marks = vorrq_u8(block_matches(block, '"'), block_matches(block, '\\'));
    return block_marks(vorrq_u8(outside, marks));
}

static inline uint64_t block_solids(const char *bytes) {
    uint8x16_t block = vld1q_u8((const uint8_t *)bytes);
    uint8x16_t blanks = vorrq_u8(block_matches(block, ' '), block_matches(block, '\t'));
    uint8x16_t breaks = vorrq_u8(block_matches(block, '\n'), block_matches(block, '\r'));
    return ~block_marks(vorrq_u8(blanks, breaks));
}

#else
enum { BLOCK_SIZE = 8, MARK_BITS = 8 };

static inline uint64_t block_specials(const char *bytes) { return word_specials(word_load(bytes)); }

/* Sets the highest bit of each byte that is not `byte`. */
static inline uint64_t word_differs(uint64_t word, unsigned byte) {
    word ^= EVERY_BYTE(byte);
    return ((word & EVERY_BYTE(0x7F)) + EVERY_BYTE(0x7F)) | word;
}

static inline uint64_t block_solids(const char *bytes) {
    uint64_t word = word_load(bytes);
    return word_differs(word, ' ') & word_differs(word, '\t') & word_differs(word, '\n') &
           word_differs(word, '\r') & EVERY_BYTE(0x80);
}
#endif

static inline unsigned first_mark(uint64_t marks) { return lowest_bit(marks) / MARK_BITS; }

#endif
