/* What each text decodes to, or why it does not: the same however it is cut into pieces. */
#include "outcome.h"
#include "support/support.h"

#include <dirent.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define BYTES(literal) ((scal_string){literal, sizeof(literal) - 1})

static const scal_json_options relaxed = {.relaxed = true};
static const scal_json_options lines = {.lines = true};

static struct outcome outcome_in_any_pieces(scal_string text, const scal_json_options *options) {
    static const size_t steps[] = {1, 2, 3, 7, 33, SIZE_MAX};
    struct outcome whole = outcome_of(world.heap, text, 0, options);
    for (size_t index = 0; index < LENGTH(steps); index++) {
        struct outcome cut = outcome_of(world.heap, text, steps[index], options);
        assert_string_equal(cut.text.bytes, whole.text.bytes);
        assert_true(outcomes_agree(&cut, &whole));
        outcome_free(&cut);
    }
    return whole;
}

static void check(scal_string text, const scal_json_options *options, scal_status status,
                  const char *expected) {
    struct outcome outcome = outcome_in_any_pieces(text, options);
    if (status == SCAL_OK || strstr(outcome.text.bytes, expected) == NULL) {
        assert_string_equal(outcome.text.bytes, expected);
    }
    assert_int_equal(outcome.status, status);
    outcome_free(&outcome);
}

#define assert_reads(text, expected) check(BYTES(text), NULL, SCAL_OK, expected)
#define assert_keeps(text) assert_reads(text, text)
#define assert_malformed(text, cause) check(BYTES(text), NULL, SCAL_MALFORMED, cause)

/* Enough after a token for the parser's quick paths to take it. */
#define SPACE "                                  "

TEST(each_sort_of_value) {
    assert_keeps("{\"a\":[],\"b\":{},\"c\":null}");
    assert_keeps("[true,false,null,0,-1,1.5,\"\",\"x\",[[]],{\"\":{}},\"" LONG_TEXT "\"]");
    assert_keeps("true");
    assert_keeps("null");
    assert_keeps("-12");
    assert_keeps("\"\"");
    assert_keeps("\"" LONG_TEXT "\"");
    assert_reads(" \t\r\n{ \"a\" \n:\t[ 1 ,\r\n" SPACE " 2 ] }" SPACE, "{\"a\":[1,2]}");
}

TEST(the_result_is_vectors_and_maps_in_the_allocator) {
    scal_resource *outer = new_tracker(world.heap);
    scal_resource *inner = new_arena(world.heap);
    const char text[] = "[{\"z\":1,\"a\":[2.0,\"" LONG_TEXT "\"]},[],{}]";
    scal_json_document document;
    assert_ok(scal_json_decode(SCOPED(0, outer, inner), text, strlen(text), NULL, &document));
    assert_int_equal(kind_of(&document.held), SCAL_VECTOR);
    assert_ptr_equal(resource_of(&document.held), outer);
    assert_int_equal(kind_of(hold(&document.held, INT(1))), SCAL_UNORDERED_MAP);
    assert_ptr_equal(resource_of(hold(&document.held, INT(1))), inner);
    assert_int_equal(kind_of(hold(&document.held, INT(2))), SCAL_VECTOR);
    assert_refused(scal_push(hold(&document.held, INT(3)), INT(1)), SCAL_BAD_ARGUMENT, "push");
    scal_release(&document.held);

    assert_ok(scal_resource_close(inner));
    assert_refused(scal_json_decode(IN(inner), "1", 1, NULL, &document), SCAL_RELEASED, "closed");
    assert_refused(scal_json_decode(HEAP, NULL, 0, NULL, &document), SCAL_MALFORMED, "empty");
    assert_int_equal(document.value.type, SCAL_VALUE_NIL);
}

TEST(the_last_value_of_a_key_counts) {
    assert_reads("{\"a\":1,\"b\":2,\"a\":[3]}" SPACE, "{\"a\":[3],\"b\":2}");
    assert_reads("[{\"k\":{\"" LONG_TEXT "\":1},\"k\":2},{\"k\":{\"" LONG_TEXT "\":3}}]" SPACE,
                 "[{\"k\":2},{\"k\":{\"" LONG_TEXT "\":3}}]");
    assert_reads("[{\"a\":1,\"b\":2},{\"a\":3,\"\\u0061\":4}]" SPACE,
                 "[{\"a\":1,\"b\":2},{\"a\":4}]");
}

TEST(records_may_differ_from_the_one_before) {
    assert_keeps("[{\"a\":1,\"b\":2},{\"a\":3},{\"a\":4,\"b\":5,\"c\":6},{\"b\":7,\"a\":8},{},"
                 "{\"a\":9,\"bb\":0},{\"" LONG_TEXT "\":1},{\"" LONG_TEXT "!\":2},{\"" LONG_TEXT
                 "\":3},{\"a\\\"\":1},{\"a\\\"\":2},{\"a\\u0000\":1},{\"a\":1},\"" SPACE "\"]");
    assert_malformed("[{\"" LONG_TEXT "\\\"\":1},{\"" LONG_TEXT "\"\":2}]" SPACE, "expected ':'");
}

TEST(integers_are_exact_and_the_rest_are_floats) {
    assert_reads("[10000,9007199254740993,9223372036854775808]",
                 "[10000,9007199254740993,9.223372036854776e+18]");
    assert_reads("[9223372036854775807,-9223372036854775808,-9223372036854775809]",
                 "[9223372036854775807,-9223372036854775808,-9.223372036854776e+18]");
    assert_reads("[-0,0,0.0,-0e3,1E2,1e+2,100e-2,18446744073709551617,1e-999]",
                 "[-0.0,0,0.0,-0.0,100.0,100.0,1.0,1.8446744073709552e+19,0.0]");
}

TEST(bad_numbers) {
    assert_malformed("0123", "line 1, column 2: a number with a leading zero");
    assert_malformed("[-00" SPACE, "column 4: a number with a leading zero");
    assert_malformed("1.", "column 3: the text is cut off: it ends where a digit should be");
    assert_malformed("[1.]" SPACE, "column 4: expected a digit, found ']'");
    assert_malformed("[1.e3]", "column 4: expected a digit, found 'e'");
    assert_malformed("[1e+ 3]", "column 5: expected a digit, found a space");
    assert_malformed("[-]", "column 3: expected a digit");
    assert_malformed("[1.2.3]" SPACE, "column 5: expected the end of the number, found '.'");
    assert_malformed("[+1]", "column 2: expected a value, found '+'");
    assert_malformed("[.5]", "column 2: expected a value, found '.'");
    assert_malformed("[0x1F]", "column 3: expected ',' or ']', found 'x'");
    assert_malformed("[1, -1.8e308]" SPACE, "column 5: a number that is too large");
}

TEST(escapes) {
    assert_reads("\"\\uD800\\uDC00\"", "\"\xF0\x90\x80\x80\"");
    assert_reads("[\"\\u0000\\u001f\\/\\b\\f\\n\\r\\t\\\"\\\\\\u007F\\u00e9\\u20AC\"]" SPACE,
                 "[\"\\u0000\\u001f/\\b\\f\\n\\r\\t\\\"\\\\\x7F\xC3\xA9\xE2\x82\xAC\"]");
    assert_keeps("{\"\xC3\xA9\":\"a\xE2\x82\xAC\xF4\x8F\xBF\xBF" LONG_TEXT "\xEF\xBB\xBF\"}");
    assert_malformed("\"C:\\Users\"", "column 5: expected an escape after '\\'");
    assert_malformed("\"\\u12G4\"", "column 6: expected a hexadecimal digit");
    assert_malformed("\"\\uD800x\"", "column 8: half a surrogate pair");
    assert_malformed("\"\\uD800\\n\"", "column 9: half a surrogate pair");
    assert_malformed("\"\\uD800\\u0041\"", "column 10: half a surrogate pair");
    assert_malformed("\"\\uD800\\uD800\"", "column 11: half a surrogate pair");
    assert_malformed("\"\\uDC00\"", "column 5: half a surrogate pair");
    assert_malformed("[\"a\tb\"]" SPACE, "column 4: a tab inside a string (write \\u0009)");
    assert_malformed("[\"a\x01\"]", "column 4: a control character inside a string");
    assert_malformed("[\"a\r\n\"]", "line 1, column 4: a line break inside a string");
}

TEST(bad_structure) {
    assert_malformed("{} x", "line 1, column 4: expected the end of the text, found 'x'");
    assert_malformed("{}\n{}", "line 2, column 1: expected the end of the text (for a value on");
    assert_malformed("{\r\n \"a\": 1,\r\n \"\xC3\xA9\xE2\x82\xAC\": [2, 3],}",
                     "line 3, column 15: a comma before '}'");
    assert_malformed("[1,\n]", "line 2, column 1: a comma before ']'");
    assert_malformed("[,1]", "column 2: expected a value, found ','");
    assert_malformed("[1 2]", "column 4: expected ',' or ']', found '2'");
    assert_malformed("{\"a\":1]", "column 7: expected ',' or '}', found ']'");
    assert_malformed("{\"a\":}", "column 6: expected a value, found '}'");
    assert_malformed("{\"a\"=1}", "column 5: expected ':' after a key, found '='");
    assert_malformed("{a:1}", "column 2: expected a key in double quotes, found 'a'");
    assert_malformed("{'a':1}", "column 2: expected a key in double quotes, found a single quote");
    assert_malformed("{\xE2\x80\x9C"
                     "a",
                     "column 2: expected a key in double quotes, found U+201C");
    assert_malformed("[tru\t]", "column 5: expected the rest of true, found a tab");
    assert_malformed("[nul\n]" SPACE, "column 5: expected the rest of null, found the end of the");
    assert_malformed("[None]", "column 2: expected a value, found 'N'");
    assert_malformed("[\f]", "column 2: expected a value, found U+000C");
}

TEST(an_empty_text_and_one_that_is_cut_off_say_which) {
    assert_malformed("", "line 1, column 1: the text is empty");
    assert_malformed("\xEF\xBB\xBF \n", "line 2, column 1: the text is empty");
    const char text[] = "{\"a\": [-1.5e3, true, false, null, \"\\ud83d\\ude00\xE2\x82\xAC\\n\"] }";
    for (size_t length = 1; length < strlen(text); length++) {
        check((scal_string){text, length}, NULL, SCAL_MALFORMED, "the text is cut off");
    }
}

TEST(text_that_is_not_utf8) {
    assert_malformed("[\n\"caf\xE9\"]" SPACE,
                     "line 2, column 5: the text is not UTF-8 (byte 0xE9)");
    assert_malformed("\"\x80\"", "column 2: the text is not UTF-8");
    assert_malformed("\"\xC0\xAF\"", "column 2: the text is not UTF-8");
    assert_malformed("\"\xED\xA0\x80\"", "column 2: the text is not UTF-8");
    assert_malformed("\"\xF0\x9F\x98x\"", "column 2: the text is not UTF-8");
    assert_malformed("\xFF[]", "column 1: the text is not UTF-8");
    assert_malformed("\xEF\xBB[]", "column 1: the text is not UTF-8");
    assert_malformed("[\0]\0", "column 2: expected a value, found a zero byte (UTF-16 needs");
}

TEST(a_byte_order_mark_gives_the_encoding) {
    assert_reads("\xEF\xBB\xBF[1]", "[1]");
    assert_malformed("\xEF\xBB\xBF[1,]", "line 1, column 4");
    assert_reads("\xFF\xFE\"\0\xE9\0\x3D\xD8\x00\xDE\"\0", "\"\xC3\xA9\xF0\x9F\x98\x80\"");
    assert_reads("\xFE\xFF\0\"\0\xE9\xD8\x3D\xDE\x00\0\"", "\"\xC3\xA9\xF0\x9F\x98\x80\"");
    assert_malformed("\xFF\xFE\"\0\x3D\xD8\"\0", "column 2: the text is not UTF-16");
    assert_malformed("\xFF\xFE[\0]\0\n", "column 3: the text is not UTF-16");
    check(BYTES("\xFF\xFE\"\0\x00\xDE\x3D\xD8\"\0"), &relaxed, SCAL_OK,
          "\"\xEF\xBF\xBD\xEF\xBF\xBD\"");

    /* Longer than what is converted at a time. */
    char wide[2 + 2 * 1000] = "\xFE\xFF";
    char narrow[1000 + 1] = "";
    for (size_t index = 0; index < 1000; index++) {
        narrow[index] = wide[3 + 2 * index] = index % 999 == 0 ? '"' : 'x';
    }
    check((scal_string){wide, sizeof wide}, NULL, SCAL_OK, narrow);
}

TEST(relaxed_takes_what_people_write) {
    check(BYTES("// a\r\n{/* \xC3\xA9 **/\"a\"/**/:[1,2,/*/*/],} // end"), &relaxed, SCAL_OK,
          "{\"a\":[1,2]}");
    check(BYTES("\"\\uD800\\uD800\\uDC00\\uDC00\\uD800\\n\\uD800\\u0041\\uD800\""), &relaxed,
          SCAL_OK,
          "\"\xEF\xBF\xBD\xF0\x90\x80\x80\xEF\xBF\xBD\xEF\xBF\xBD\\n\xEF\xBF\xBD"
          "A\xEF\xBF\xBD\"");
    check(BYTES("[1,,]"), &relaxed, SCAL_MALFORMED, "column 4: expected a value");
    check(BYTES("[1]/* open"), &relaxed, SCAL_MALFORMED, "where the end of a comment should be");
    check(BYTES("[1/2]"), &relaxed, SCAL_MALFORMED, "column 4: expected the '/' or '*' of a");
    check(BYTES("[1]// \xE9\n"), &relaxed, SCAL_MALFORMED, "not UTF-8");
    check(BYTES("[Inf]"), &relaxed, SCAL_MALFORMED, "column 5: expected the rest of Infinity");
    check(BYTES("/**/"), &relaxed, SCAL_MALFORMED, "the text is empty");

    scal_json_document document;
    const char text[] = "[NaN, Infinity, -Infinity]";
    assert_ok(scal_json_decode(HEAP, text, strlen(text), &relaxed, &document));
    assert_true(isnan(value_of(&document.held, INT(1)).as.number));
    assert_true(value_of(&document.held, INT(2)).as.number == HUGE_VAL);
    assert_true(value_of(&document.held, INT(3)).as.number == -HUGE_VAL);
    scal_release(&document.held);

    assert_malformed("[1, // one\n2]", "column 5: a comment (see the option 'relaxed')");
    assert_malformed("[1/2]", "column 3: a '/' outside a string");
    assert_malformed("[NaN]", "column 2: NaN, which JSON does not have");
    assert_malformed("[-Infinity]", "column 3: Infinity, which JSON does not have");
}

TEST(lines_make_a_vector) {
    check(BYTES("\xEF\xBB\xBF{\"a\":1}\r\n\r\n  \n[2]\n\"" LONG_TEXT "\"\nnull\n4"), &lines,
          SCAL_OK, "{\"a\":1}\n[2]\n\"" LONG_TEXT "\"\nnull\n4\n");
    check(BYTES(""), &lines, SCAL_OK, "");
    check(BYTES("1\n\n[2,\r\n3]"), &lines, SCAL_MALFORMED, "line 3, column 4: the line is cut off");
    check(BYTES("1\n{}{}"), &lines, SCAL_MALFORMED,
          "line 2, column 3: expected the end of the line");
    check(BYTES("1\r2\r"), &lines, SCAL_MALFORMED, "not CR alone");
    check(BYTES("\"\xE9\n"), &lines, SCAL_MALFORMED, "line 1, column 2: the text is not UTF-8");
    check(BYTES("// a\n1 // b\n"), &(scal_json_options){.lines = true, .relaxed = true}, SCAL_OK,
          "1\n");
}

TEST(nesting_ends_at_the_limit) {
    char text[2 * (SCAL_MAX_DEPTH + 1) + 1] = "";
    memset(text, '[', SCAL_MAX_DEPTH + 1);
    memset(text + SCAL_MAX_DEPTH + 1, ']', SCAL_MAX_DEPTH + 1);
    check((scal_string){text, strlen(text)}, NULL, SCAL_TOO_DEEP, "line 1, column 1001: ");
    text[strlen(text) - 1] = '\0';
    check((scal_string){text + 1, strlen(text + 1)}, NULL, SCAL_OK, text + 1);
}

#ifdef JSON_SUITE
static struct collected read_file(const char *name) {
    char buffer[4096];
    struct collected text = {NULL, 0};
    (void)snprintf(buffer, sizeof buffer, "%s/%s", JSON_SUITE, name);
    FILE *file = fopen(buffer, "rb");
    assert_non_null(file);
    for (size_t length = sizeof buffer; length == sizeof buffer;) {
        length = fread(buffer, 1, sizeof buffer, file);
        (void)collect(&text, buffer, length);
    }
    assert_int_equal(fclose(file), 0);
    return text;
}

/* Nicolas Seriot's JSONTestSuite, if a copy of its cases lies beside the checkout. A name that
 * starts with y must be accepted, and one with n refused. */
TEST(the_verdicts_of_json_test_suite) {
    DIR *folder = opendir(JSON_SUITE);
    assert_non_null(folder);
    size_t count = 0;
    for (const struct dirent *entry = NULL; (entry = readdir(folder)) != NULL;) {
        const char *name = entry->d_name;
        if (strstr(name, ".json") != NULL) {
            struct collected text = read_file(name);
            struct outcome outcome =
                outcome_in_any_pieces((scal_string){text.bytes, text.length}, NULL);
            bool is_refused = outcome.status == SCAL_MALFORMED || outcome.status == SCAL_TOO_DEEP;
            if (outcome.status == SCAL_OK ? name[0] == 'n' : name[0] == 'y' || !is_refused) {
                fail_msg("%s: %s", name, outcome.text.bytes);
            }
            outcome_free(&outcome);
            free(text.bytes);
            count++;
        }
    }
    assert_int_equal(closedir(folder), 0);
    assert_true(count > 0);
}
#endif

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(each_sort_of_value),
        CASE(the_result_is_vectors_and_maps_in_the_allocator),
        CASE(the_last_value_of_a_key_counts),
        CASE(records_may_differ_from_the_one_before),
        CASE(integers_are_exact_and_the_rest_are_floats),
        CASE(bad_numbers),
        CASE(escapes),
        CASE(bad_structure),
        CASE(an_empty_text_and_one_that_is_cut_off_say_which),
        CASE(text_that_is_not_utf8),
        CASE(a_byte_order_mark_gives_the_encoding),
        CASE(relaxed_takes_what_people_write),
        CASE(lines_make_a_vector),
        CASE(nesting_ends_at_the_limit),
#ifdef JSON_SUITE
        CASE(the_verdicts_of_json_test_suite),
#endif
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
