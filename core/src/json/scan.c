#include "json/scan.h"

/* Passes characters past ASCII, as long as they are whole and valid. */
static const char *scan_characters(const char *next, const char *end) {
    while (next != end) {
        const unsigned char *bytes = (const unsigned char *)next;
        /* Most scripts have two bytes for a letter, or three with no special case for the second.
         * Branches that move by a constant take a sixth off encoding twitter.json. */
        if (end - next >= 3 && is_continuation(bytes[1])) {
            if (bytes[0] >= 0xE1 && bytes[0] <= 0xEF && bytes[0] != 0xED &&
                is_continuation(bytes[2])) {
                next += 3;
                continue;
            }
            if (utf8_length(bytes[0]) == 2) {
                next += 2;
                continue;
            }
        }
        size_t length = utf8_length(bytes[0]);
        if (length == 0 || length > (size_t)(end - next) || !utf8_may_follow(bytes[0], bytes[1]) ||
            !is_continuation(bytes[length - 1]) || (length == 4 && !is_continuation(bytes[2]))) {
            break;
        }
        next += length;
    }
    return next;
}

const char *scan_text(const char *next, const char *end) {
    for (;;) {
        const char *special = scan_ascii(next, end);
        next = scan_characters(special, end);
        if (next == special) {
            return next;
        }
    }
}

char *utf8_write(char *out, uint32_t code) {
    static const unsigned char leads[] = {0, 0xC0, 0xE0, 0xF0};
    unsigned following = 0U + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(leads[following] | code >> (6 * following));
    while (following-- > 0) {
        *out++ = (char)(0x80 | (code >> (6 * following) & 0x3F));
    }
    return out;
}
