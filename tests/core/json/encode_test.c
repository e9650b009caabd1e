/* The text of each value, and what has none. */
#include "outcome.h"
#include "support/support.h"

#include <math.h>
#include <stdlib.h>

#define NUL scal_pointer(NULL)

static const scal_json_options sorted = {.sort_keys = true};
static const scal_json_options lines = {.lines = true};

static scal_status encode(scal_value value, const scal_json_options *options) {
    return scal_json_encode(value, world.heap, options, capture());
}

static void assert_text(scal_value value, const scal_json_options *options, const char *expected) {
    assert_ok(encode(value, options));
    assert_string_equal(written(), expected);
}

static scal_value made(scal_kind kind, scal_value init) {
    return scal_nested(make(HEAP, kind, init));
}

/* The same as a table, as containers, and as an image of those. */
static void assert_text_in_each_form(scal_value table, const scal_json_options *options,
                                     const char *expected) {
    struct collected bytes = {NULL, 0};
    scal_container image;
    const scal_container *live = make_from(HEAP, table);
    assert_text(table, options, expected);
    assert_text(scal_nested(live), options, expected);
    assert_ok(scal_image_write(live, NULL, &(scal_writer){collect, &bytes}));
    assert_ok(scal_image_load(world.heap, bytes.bytes, bytes.length, NULL, NULL, &image));
    assert_text(scal_nested(&image), options, expected);
    scal_release(&image);
    free(bytes.bytes);
}

TEST(scalars) {
    assert_text(scal_nil(), NULL, "null");
    assert_text(scal_bytes(NULL, 0), NULL, "\"\"");
    assert_text_in_each_form(
        LIST(NUL, scal_boolean(true), INT(INT64_MIN), scal_float(69.01), scal_float(3),
             scal_bytes("/\0\x1F\"\\\n\xC3\xA9", 8)),
        NULL, "[null,true,-9223372036854775808,69.01,3.0,\"/\\u0000\\u001f\\\"\\\\\\n\xC3\xA9\"]");
}

TEST(each_kind) {
    static const scal_kind arrays[] = {
        SCAL_VECTOR,   SCAL_DEQUE,         SCAL_LIST,  SCAL_PAIR,  SCAL_TUPLE,         SCAL_SET,
        SCAL_MULTISET, SCAL_UNORDERED_SET, SCAL_STACK, SCAL_QUEUE, SCAL_PRIORITY_QUEUE};
    for (size_t index = 0; index < LENGTH(arrays); index++) {
        assert_text_in_each_form(LIST(made(arrays[index], LIST(INT(1), INT(2)))), NULL, "[[1,2]]");
    }
    const scal_value pairs = LIST(LIST(TEXT("k"), INT(1)), LIST(TEXT("k"), LIST(INT(2))));
    const scal_options packed = {.packing = SCAL_F32};
    assert_text_in_each_form(
        LIST(made(SCAL_MULTIMAP, pairs), made(SCAL_UNORDERED_MULTIMAP, scal_nil()),
             made(SCAL_MULTIMAP, LIST(LIST(made(SCAL_TUPLE, LIST(INT(1))), INT(2)))),
             made(SCAL_STRING, TEXT("a\n")), made(SCAL_BITVECTOR, LIST(scal_boolean(true))),
             scal_nested(make_with(HEAP, SCAL_VECTOR, LIST(scal_float(0.5)), &packed)),
             made(SCAL_VECTOR, scal_nil()), EMPTY),
        NULL, "[[[\"k\",1],[\"k\",[2]]],[],[[[1],2]],\"a\\n\",[true],[0.5],[],{}]");
}

TEST(a_record_with_gaps) {
    scal_container *records =
        make_from(HEAP, LIST(FIELDS(TEXT("a"), INT(1), TEXT("b"), INT(2), TEXT("c"), INT(3))));
    scal_container *record = hold(records, INT(1));
    assert_ok(scal_put(record, TEXT("d"), INT(4)));
    assert_text(scal_nested(records), NULL, "[{\"a\":1,\"b\":2,\"c\":3,\"d\":4}]");
    assert_ok(scal_put(record, TEXT("b"), scal_nil()));
    assert_ok(scal_put(record, TEXT("d"), scal_nil()));
    assert_text(scal_nested(records), NULL, "[{\"a\":1,\"c\":3}]");
}

TEST(just_the_keys_1_to_n_make_an_array) {
    assert_text_in_each_form(FIELDS(INT(1), TEXT("a"), INT(2), TEXT("b")), NULL, "[\"a\",\"b\"]");
    assert_text_in_each_form(FIELDS(INT(3), LIST(INT(0)), INT(1), TEXT("a"), INT(2), INT(7)), NULL,
                             "[\"a\",7,[0]]");
    assert_text_in_each_form(FIELDS(INT(1), INT(0), INT(3), INT(0)), NULL, "{\"1\":0,\"3\":0}");
    assert_text_in_each_form(FIELDS(INT(0), INT(0), INT(1), INT(0)), NULL, "{\"0\":0,\"1\":0}");
    assert_text(made(SCAL_MAP, FIELDS(INT(1), INT(0))), NULL, "{\"1\":0}");
    assert_text_in_each_form(FIELDS(TEXT("name"), INT(0), scal_float(-0.5), INT(1),
                                    scal_boolean(false), INT(2), NUL, INT(3), TEXT(""), INT(4)),
                             NULL, "{\"name\":0,\"-0.5\":1,\"false\":2,\"null\":3,\"\":4}");
    assert_text(FIELDS(made(SCAL_STRING, TEXT("k")), INT(1)), NULL, "{\"k\":1}");
}

#define assert_unfit(value, cause) assert_refused(encode(value, NULL), SCAL_BAD_ARGUMENT, cause)

TEST(what_json_cannot_hold_names_its_path) {
    const scal_value nested =
        FIELDS(TEXT("rows"), LIST(INT(1), FIELDS(TEXT("x"), scal_float(NAN))));
    assert_unfit(nested, "cannot encode NaN at rows[2].x");
    assert_unfit(scal_nested(make_from(HEAP, nested)), "cannot encode NaN at rows[2].x");
    assert_unfit(scal_float(-HUGE_VAL), "cannot encode infinity");
    assert_unfit(LIST(scal_pointer(&world)), "cannot encode a pointer at [1]");
    assert_unfit(FIELDS(TEXT("a b"), parcel(1)), "parcel at [\"a b\"]");
    assert_unfit(LIST(TEXT("caf\xE9")), "a string that is not UTF-8 at [1]");
    assert_unfit(LIST(made(SCAL_STRING, TEXT("\xC3"))), "a string that is not UTF-8 at [1]");
    assert_unfit(LIST(FIELDS(TEXT("\xFF"), INT(1))), "a key that is not UTF-8 at [1]");
    assert_unfit(LIST(FIELDS(TEXT("t"), INT(1), made(SCAL_TUPLE, LIST(INT(1))), INT(1))),
                 "a tuple as a key at [1]");
    assert_unfit(FIELDS(scal_float(HUGE_VAL), INT(1)), "infinity as a key");
    assert_unfit(LIST(FIELDS(TEXT("7"), INT(0), INT(7), INT(0))),
                 "two keys with the text \"7\" at [1]");
    assert_unfit(made(SCAL_UNORDERED_MAP, FIELDS(NUL, INT(0), TEXT("null"), INT(0))), "two keys");
    assert_unfit(FIELDS(TEXT("k"), INT(0), made(SCAL_STRING, TEXT("k")), INT(0)), "two keys");
    assert_refused(encode(LIST(scal_nested(new_handle())), NULL), SCAL_RELEASED, "closed");
}

TEST(indent) {
    const scal_value value =
        FIELDS(TEXT("b"), LIST(INT(1), EMPTY), TEXT("a"),
               made(SCAL_MULTIMAP, LIST(LIST(INT(1), INT(2)), LIST(INT(1), INT(3)))));
    assert_text_in_each_form(value, &(scal_json_options){.indent = 1, .sort_keys = true},
                             "{\n \"a\": [\n  [\n   1,\n   2\n  ],\n  [\n   1,\n   3\n  ]\n ],\n"
                             " \"b\": [\n  1,\n  {}\n ]\n}");
    assert_refused(encode(value, &(scal_json_options){.indent = 101}), SCAL_BAD_ARGUMENT, "100");
    assert_refused(encode(value, &(scal_json_options){.indent = 1, .lines = true}),
                   SCAL_BAD_ARGUMENT, "'indent' cannot go with 'lines'");
}

TEST(sort_keys_goes_by_bytes_at_every_level) {
    assert_text_in_each_form(
        FIELDS(TEXT("b"), LIST(FIELDS(TEXT("z"), INT(1), TEXT(""), INT(2)), EMPTY), TEXT("ab"),
               INT(3), INT(10), INT(4), TEXT("\n"), INT(5), INT(9), INT(6), TEXT("a"), INT(7)),
        &sorted, "{\"\\n\":5,\"10\":4,\"9\":6,\"a\":7,\"ab\":3,\"b\":[{\"\":2,\"z\":1},{}]}");
}

TEST(lines_need_an_array) {
    assert_text_in_each_form(LIST(FIELDS(TEXT("a"), LIST(INT(1), INT(2))), INT(3)), &lines,
                             "{\"a\":[1,2]}\n3\n");
    assert_text_in_each_form(FIELDS(INT(2), INT(7), INT(1), INT(8)), &lines, "8\n7\n");
    assert_text(EMPTY, &lines, "");
    assert_refused(encode(INT(1), &lines), SCAL_BAD_ARGUMENT, "needs an array, got a number");
    assert_refused(encode(FIELDS(TEXT("a"), INT(1)), &lines), SCAL_BAD_ARGUMENT, "needs an array");
    assert_refused(encode(made(SCAL_STRING, TEXT("a")), &lines), SCAL_BAD_ARGUMENT, "an array");
}

static scal_status reset_resource(void *context, const char *bytes, size_t length) {
    (void)bytes, (void)length;
    return scal_resource_reset(context);
}

TEST(a_writer_may_end_the_value_but_not_the_scratch) {
    scal_resource *arena = new_arena(world.heap);
    scal_container *rows = make(IN(arena), SCAL_VECTOR, scal_nil());
    for (int count = 0; count < 1000; count++) {
        assert_ok(scal_push(rows, LIST(TEXT(LONG_TEXT))));
    }
    const scal_writer writer = {reset_resource, arena};
    assert_refused(scal_json_encode(scal_nested(rows), arena, NULL, &writer), SCAL_MODIFIED, "");
    assert_refused(scal_json_encode(scal_nested(rows), world.heap, NULL, &writer), SCAL_RELEASED,
                   "reset");
    assert_ok(scal_resource_close(arena));
    assert_refused(scal_json_encode(INT(1), arena, NULL, capture()), SCAL_RELEASED, "closed");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(scalars),
        CASE(each_kind),
        CASE(a_record_with_gaps),
        CASE(just_the_keys_1_to_n_make_an_array),
        CASE(what_json_cannot_hold_names_its_path),
        CASE(indent),
        CASE(sort_keys_goes_by_bytes_at_every_level),
        CASE(lines_need_an_array),
        CASE(a_writer_may_end_the_value_but_not_the_scratch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
