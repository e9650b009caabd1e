#include "json/source.h"

#include "json/scan.h"

#define NEVER_IN_UTF8 '\xFF'

void source_start(struct source *source, scal_string text, const scal_reader *reader,
                  bool is_relaxed) {
    source->reader = reader != NULL ? *reader : (scal_reader){NULL, NULL};
    source->unread = text;
    source->encoding = ENCODING_UNKNOWN;
    source->is_relaxed = is_relaxed;
    source->waiting_count = 0;
}

/* Leaves `unread` empty only at the end. */
static scal_status fill(struct source *source) {
    if (source->unread.length == 0 && source->reader.read != NULL) {
        scal_string piece = {NULL, 0};
        TRY(source->reader.read(source->reader.context, &piece));
        source->unread = piece;
        source->reader.read = piece.length != 0 ? source->reader.read : NULL;
    }
    return SCAL_OK;
}

static void take_byte(struct source *source) {
    source->waiting[source->waiting_count++] = (unsigned char)*source->unread.bytes++;
    source->unread.length--;
}

/* Takes bytes as long as they could be a byte-order mark. If they were none, they stay waiting. */
static scal_status find_encoding(struct source *source) {
    static const char *const marks[] = {[ENCODING_UTF8] = "\xEF\xBB\xBF",
                                        [ENCODING_UTF16_LE] = "\xFF\xFE",
                                        [ENCODING_UTF16_BE] = "\xFE\xFF"};
    for (unsigned encoding = ENCODING_UTF8; encoding < COUNT_OF(marks); encoding++) {
        const char *mark = marks[encoding];
        while (source->waiting_count == 0 || source->waiting[0] == (unsigned char)mark[0]) {
            if (mark[source->waiting_count] == '\0') {
                source->waiting_count = 0;
                source->encoding = encoding;
                return SCAL_OK;
            }
            TRY(fill(source));
            if (source->unread.length == 0 ||
                *source->unread.bytes != mark[source->waiting_count]) {
                break;
            }
            take_byte(source);
        }
    }
    source->encoding = ENCODING_UTF8;
    return SCAL_OK;
}

static uint32_t waiting_unit(const struct source *source, size_t index) {
    const unsigned char *bytes = &source->waiting[2 * index];
    size_t high = source->encoding == ENCODING_UTF16_LE;
    return (uint32_t)bytes[high] << 8 | bytes[1 - high];
}

static char *write_half_pair(const struct source *source, char *out) {
    if (source->is_relaxed) {
        return utf8_write(out, REPLACEMENT_CHARACTER);
    }
    *out = NEVER_IN_UTF8;
    return out + 1;
}

/* Converts the waiting bytes, as far as they make whole characters. */
static char *convert_waiting(struct source *source, char *out) {
    if (source->waiting_count == 4) {
        uint32_t second = waiting_unit(source, 1);
        if (is_low_surrogate(second)) {
            source->waiting_count = 0;
            return utf8_write(out, join_surrogates(waiting_unit(source, 0), second));
        }
        out = write_half_pair(source, out);
        memcpy(source->waiting, source->waiting + 2, 2);
        source->waiting_count = 2;
    }
    if (source->waiting_count != 2 || is_high_surrogate(waiting_unit(source, 0))) {
        return out;
    }
    uint32_t unit = waiting_unit(source, 0);
    source->waiting_count = 0;
    return is_low_surrogate(unit) ? write_half_pair(source, out) : utf8_write(out, unit);
}

/* Asks the reader only while there is nothing to give, so that it never waits needlessly. */
static scal_status convert(struct source *source, scal_string *piece) {
    const char *full = source->converted + CONVERTED_SIZE - (size_t)2 * UTF8_MAX;
    char *out = source->converted;
    do {
        TRY(fill(source));
        while (source->unread.length != 0 && out < full) {
            take_byte(source);
            out = convert_waiting(source, out);
        }
    } while (out == source->converted && source->reader.read != NULL);
    if (out == source->converted && source->waiting_count != 0) {
        source->waiting_count = 0;
        *out++ = NEVER_IN_UTF8;
    }
    *piece = (scal_string){source->converted, (size_t)(out - source->converted)};
    return SCAL_OK;
}

scal_status source_next(struct source *source, scal_string *piece) {
    TRY(source->encoding == ENCODING_UNKNOWN ? find_encoding(source) : SCAL_OK);
    if (source_is_utf16(source)) {
        return convert(source, piece);
    }
    if (source->waiting_count != 0) {
        *piece = (scal_string){(const char *)source->waiting, source->waiting_count};
        source->waiting_count = 0;
        return SCAL_OK;
    }
    TRY(fill(source));
    *piece = source->unread.length != 0 ? source->unread : (scal_string){"", 0};
    source->unread.length = 0;
    return SCAL_OK;
}
