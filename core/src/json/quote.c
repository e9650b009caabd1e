#include "json/quote.h"

#include "json/scan.h"

static char *write_escape(char *out, unsigned char byte) {
    static const char letters[] = {['\b'] = 'b', ['\t'] = 't', ['\n'] = 'n', ['\f'] = 'f',
                                   ['\r'] = 'r', ['"'] = '"',  ['\\'] = '\\'};
    static const char digits[] = "0123456789abcdef";
    *out++ = '\\';
    if (letters[byte] != '\0') {
        *out = letters[byte];
        return out + 1;
    }
    const char escape[] = {'u', '0', '0', digits[byte / 16], digits[byte % 16]};
    memcpy(out, escape, sizeof escape);
    return out + sizeof escape;
}

scal_status quote_slowly(struct buffer *text, scal_string string) {
    const char *const end = string.bytes + string.length;
    TRY(buffer_append(text, "\"", 1));
    for (const char *run = string.bytes;;) {
        const char *stop = scan_text(run, end);
        const size_t length = (size_t)(stop - run);
        TRY(buffer_reserve(text, length + sizeof "\\u0000"));
        char *out = (char *)memcpy(buffer_end(text), run, length) + length;
        if (stop == end) {
            *out = '"';
            buffer_commit(text, out + 1);
            return SCAL_OK;
        }
        if ((unsigned char)*stop >= 0x80) {
            return SCAL_BAD_ARGUMENT;
        }
        buffer_commit(text, write_escape(out, (unsigned char)*stop));
        run = stop + 1;
    }
}
