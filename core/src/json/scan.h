/* Finding the end of a run of white space, or of the bytes that a string has as they are. Nothing
 * is read at or after `end`, so a text needs no padding. */
#ifndef SCAL_JSON_SCAN_H
#define SCAL_JSON_SCAN_H

#include "support/support.h"
#include "json/blocks.h"

enum { UTF8_MAX = 4, REPLACEMENT_CHARACTER = 0xFFFD };

static ALWAYS_INLINE const char *scan_space(const char *next, const char *end) {
    for (; LIKELY(end - next >= BLOCK_SIZE); next += BLOCK_SIZE) {
        uint64_t marks = block_solids(next);
        if (marks != 0) {
            return next + first_mark(marks);
        }
    }
    while (next != end && is_space(*next)) {
        next++;
    }
    return next;
}

/* Stops at the first special byte. */
static ALWAYS_INLINE const char *scan_ascii(const char *next, const char *end) {
    for (; LIKELY(end - next >= BLOCK_SIZE); next += BLOCK_SIZE) {
        uint64_t marks = block_specials(next);
        if (marks != 0) {
            return next + first_mark(marks);
        }
    }
    while (next != end && !is_special((unsigned char)*next)) {
        next++;
    }
    return next;
}

/* Stops at a quote, a backslash, a control character, or bytes that are not a whole character of
 * UTF-8. */
const char *scan_text(const char *next, const char *end);

static inline bool is_continuation(int byte) { return (byte & 0xC0) == 0x80; }
static inline bool is_high_surrogate(uint32_t code) { return code >> 10 == 0xD800 >> 10; }
static inline bool is_low_surrogate(uint32_t code) { return code >> 10 == 0xDC00 >> 10; }

static inline uint32_t join_surrogates(uint32_t high, uint32_t low) {
    return 0x10000 + ((high & 0x3FF) << 10 | (low & 0x3FF));
}

/* The length of the character that `lead`, a byte past ASCII, begins; 0 if none begins so. */
static inline size_t utf8_length(int lead) {
    return lead < 0xC2 || lead > 0xF4 ? 0 : 2U + (lead >= 0xE0) + (lead >= 0xF0);
}

/* Whether `second` may follow `lead`. This rules out surrogates, what lies past U+10FFFF, and
 * characters that are written longer than they need be. */
static inline bool utf8_may_follow(int lead, int second) {
    int least = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
    int greatest = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
    return second >= least && second <= greatest;
}

/* Writes up to UTF8_MAX bytes, and returns their end. */
char *utf8_write(char *out, uint32_t code);

#endif
