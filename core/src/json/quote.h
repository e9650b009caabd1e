/* From a string to its text in quotes. */
#ifndef SCAL_JSON_QUOTE_H
#define SCAL_JSON_QUOTE_H

#include "values/slot.h"
#include "json/blocks.h"
#include "json/buffer.h"

/* Appends any string. SCAL_BAD_ARGUMENT, with no message, says that it is not UTF-8. */
NOINLINE scal_status quote_slowly(struct buffer *text, scal_string string);

/* Copies bytes, and returns whether none of them is special. Each size of step goes over the end of
 * the one before, which spares a loop over the last few bytes. */
static ALWAYS_INLINE bool copy_plain(char *out, const char *bytes, size_t length) {
    if (length >= BLOCK_SIZE) {
        const size_t last = length - BLOCK_SIZE;
        for (size_t done = 0; done < last; done += BLOCK_SIZE) {
            if (block_specials(bytes + done) != 0) {
                return false;
            }
            memcpy(out + done, bytes + done, BLOCK_SIZE);
        }
        memcpy(out + last, bytes + last, BLOCK_SIZE);
        return block_specials(bytes + last) == 0;
    }
    uint64_t words[2] = {EVERY_BYTE('a'), EVERY_BYTE('a')};
    if (length >= 8) {
        memcpy(&words[0], bytes, 8);
        memcpy(&words[1], bytes + length - 8, 8);
        memcpy(out, &words[0], 8);
        memcpy(out + length - 8, &words[1], 8);
        return (word_specials(words[0]) | word_specials(words[1])) == 0;
    }
    if (length >= 4) {
        uint32_t halves[2];
        memcpy(&halves[0], bytes, 4);
        memcpy(&halves[1], bytes + length - 4, 4);
        memcpy(out, &halves[0], 4);
        memcpy(out + length - 4, &halves[1], 4);
        return word_specials((uint64_t)halves[0] << 32 | halves[1]) == 0;
    }
    bool is_plain = true;
    for (size_t index = 0; index < length; index++) {
        out[index] = bytes[index];
        is_plain &= !is_special((unsigned char)bytes[index]);
    }
    return is_plain;
}

/* The same for a string that lies in its slot, all of whose bytes are copied. A zero follows the
 * string, so the first special byte tells. */
static ALWAYS_INLINE bool copy_plain_slot(char *out, const struct slot *slot) {
    const char *bytes = (const char *)slot;
    const size_t length = SHORT_STRING_MAX - slot_tag(slot);
    const uint64_t front = word_specials(word_load(bytes));
    const uint64_t back = word_specials(word_load(bytes + 4));
    memcpy(out, slot, sizeof *slot);
    return lowest_bit(front != 0 ? front : back) / 8 + (front != 0 ? 0 : 4) == length;
}

/* As quote_slowly(), and much quicker for ASCII that needs no escapes.
 */
static ALWAYS_INLINE scal_status quote(struct buffer *text, scal_string string) {
    TRY(buffer_reserve(text, string.length + sizeof "\"\""));
    char *out = buffer_end(text);
    if (UNLIKELY(!copy_plain(out + 1, string.bytes, string.length))) {
        return quote_slowly(text, string);
    }
    out[0] = out[string.length + 1] = '"';
    buffer_commit(text, out + string.length + 2);
    return SCAL_OK;
}

#endif
