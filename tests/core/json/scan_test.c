/* The scanners, with each byte at each place of each length. A text is a block of just its size, so
 * that a sanitizer sees a read past it. */
#include "support/check.h"
#include "support/world.h"
#include "json/quote.h"
#include "json/scan.h"

#include <stdlib.h>

enum { LONGEST = 50 };

static void check_each_place(size_t length) {
    char *text = malloc(length);
    char *copy = malloc(length);
    if (text == NULL || copy == NULL) {
        abort();
    }
    for (size_t place = 0; place < length; place++) {
        for (int byte = 0; byte < 256; byte++) {
            const bool is_plain = byte >= 0x20 && byte < 0x80 && byte != '"' && byte != '\\';
            const bool is_white = byte != 0 && strchr(" \t\r\n", byte) != NULL;
            memset(text, '#', length);
            text[place] = (char)byte;
            assert_ptr_equal(scan_ascii(text, text + length), text + (is_plain ? length : place));
            assert_int_equal(copy_plain(copy, text, length), is_plain);
            assert_true(!is_plain || memcmp(copy, text, length) == 0);
            memset(text, " \t\r\n"[byte % 4], length);
            text[place] = (char)byte;
            assert_ptr_equal(scan_space(text, text + length), text + (is_white ? length : place));
        }
    }
    free(copy);
    free(text);
}

TEST(each_byte_at_each_place) {
    for (size_t length = 1; length <= LONGEST; length++) {
        check_each_place(length);
    }
}

TEST(every_character_passes_when_it_is_whole) {
    for (uint32_t code = 0x80; code < 0x120000; code += code < 0x11000 ? 1 : 63) {
        char text[2 * UTF8_MAX] = "";
        const char *end = utf8_write(text, code);
        const bool is_valid = code < 0xD800 || (code > 0xDFFF && code <= 0x10FFFF);
        assert_ptr_equal(scan_text(text, end), is_valid ? end : text);
        assert_ptr_equal(scan_text(text, text + sizeof text), is_valid ? end : text);
        assert_ptr_equal(scan_text(text, end - 1), text);
    }
}

/* Decodes the bits without a check, and sees whether they are the one right way to write that. */
static size_t valid_length(const unsigned char *bytes) {
    const size_t length = bytes[0] >= 0xF0 ? 4 : bytes[0] >= 0xE0 ? 3 : 2;
    uint32_t code = bytes[0] & (0x7FU >> length);
    for (size_t index = 1; index < length; index++) {
        code = code << 6 | (bytes[index] & 0x3FU);
    }
    char right[UTF8_MAX];
    const bool is_valid = (code < 0xD800 || (code > 0xDFFF && code <= 0x10FFFF)) &&
                          utf8_write(right, code) == right + length &&
                          memcmp(right, bytes, length) == 0;
    return is_valid ? length : 0;
}

TEST(nothing_else_passes) {
    static const unsigned char tails[] = {0x00, 0x80, 0xBF, 0xC0};
    for (unsigned pair = 0x8000; pair <= 0xFFFF; pair++) {
        for (size_t tail = 0; tail < LENGTH(tails) * LENGTH(tails); tail++) {
            const unsigned char bytes[2 * UTF8_MAX] = {pair >> 8, pair & 0xFF, tails[tail / 4],
                                                       tails[tail % 4]};
            const char *text = (const char *)bytes;
            assert_ptr_equal(scan_text(text, text + sizeof bytes), text + valid_length(bytes));
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(each_byte_at_each_place),
        CASE(every_character_passes_when_it_is_whole),
        CASE(nothing_else_passes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
