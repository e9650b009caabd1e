/* Each allocation and each read fails in turn, and hostile texts meet a limit. */
#include "outcome.h"
#include "support/support.h"

#include <stdio.h>
#include <stdlib.h>

static void append(struct collected *text, const char *part, size_t times) {
    while (times-- > 0) {
        (void)collect(text, part, strlen(part));
    }
}

/* One line that outgrows each piece of room that the decoder and the encoder start with. */
static struct collected demanding_text(void) {
    struct collected text = {NULL, 0};
    append(&text, "{\"z\":[", 1);
    append(&text, "{\"id\":1,\"" LONG_TEXT "\":[\"" LONG_TEXT "\",{}]},", 3);
    append(&text, "0,", 300);
    append(&text, "[", 12);
    append(&text, "]", 13);
    append(&text, ",\"escapes\":\"", 1);
    append(&text, "a long line of text\\n", 500);
    append(&text, "\",\"digits\":0.", 1);
    append(&text, "1", 2000);
    append(&text, ",\"twice\":{\"k\":[1],\"k\":\"" LONG_TEXT "!\"}", 1);
    for (int key = 40; key > 0; key--) {
        char member[64];
        (void)snprintf(member, sizeof member, ",\"a rather long key %d\":1", key);
        append(&text, member, 1);
    }
    append(&text, "}", 1);
    return text;
}

static void sweep(scal_string text, size_t step, const scal_json_options *options,
                  scal_resource *(*new_resource)(scal_resource *)) {
    struct outcome expected = outcome_of(world.heap, text, 0, options);
    assert_int_equal(expected.status, SCAL_OK);
    for (size_t served = 0;; served++) {
        scal_resource *tracker = new_tracker(world.heap);
        scal_resource *resource = new_resource(tracker);
        assert_ok(scal_tracker_fail_after(tracker, served, SIZE_MAX));
        struct outcome outcome = outcome_of(resource, text, step, options);
        const bool has_failed = outcome.status != SCAL_OK;
        assert_true(has_failed ? outcome.status == SCAL_NO_MEMORY
                               : served > 0 && outcomes_agree(&outcome, &expected));
        assert_true(new_resource == new_arena || stats_of(resource).used == 0);
        outcome_free(&outcome);
        assert_ok(scal_resource_close(resource));
        assert_int_equal(stats_of(tracker).used, 0);
        if (!has_failed) {
            break;
        }
    }
    outcome_free(&expected);
}

TEST(each_allocation_can_fail) {
    struct collected text = demanding_text();
    const scal_string bytes = {text.bytes, text.length};
    sweep(bytes, 0, &(scal_json_options){.sort_keys = true, .indent = 8}, new_tracker);
    sweep(bytes, 100, NULL, new_arena);
    sweep(bytes, 100, &(scal_json_options){.lines = true}, new_pool);
    sweep(bytes, 100, &(scal_json_options){.lines = true}, new_tracker);
    sweep((scal_string){"\"" LONG_TEXT "\"", strlen(LONG_TEXT) + 2}, 0, NULL, new_tracker);
    free(text.bytes);
}

TEST(the_check_for_clashing_keys_can_fail) {
    scal_resource *tracker = new_tracker(world.heap);
    const scal_value map = FIELDS(INT(1), INT(0), TEXT("1234567890123"), INT(0));
    scal_status status = SCAL_NO_MEMORY;
    size_t served = 0;
    for (; status == SCAL_NO_MEMORY; served++) {
        assert_ok(scal_tracker_fail_after(tracker, served, SIZE_MAX));
        status = scal_json_encode(map, tracker, NULL, capture());
        assert_int_equal(stats_of(tracker).used, 0);
    }
    assert_ok(status);
    assert_true(served > 1);
}

/* A reader that fails once its pieces have run out. */
static scal_status read_then_fail(void *context, scal_string *piece) {
    (void)read_pieces(context, piece);
    return piece->length != 0 ? SCAL_OK : scal_fail(SCAL_CALLBACK_FAILED, "the line went dead");
}

TEST(a_reader_can_fail_anywhere) {
    static const char narrow[] =
        "\xEF\xBB\xBF{\"" LONG_TEXT "\": [-1.5, true, NaN, -Infinity, /* a */"
        "\"\\ud83d\\ude00\xE2\x82\xAC\\n\"]} // b";
    static const char wide[] = "\xFF\xFE[\0]\0";
    const scal_string texts[] = {{narrow, sizeof narrow - 1}, {wide, sizeof wide - 1}};
    scal_resource *tracker = new_tracker(world.heap);
    for (size_t way = 0; way < 2 * LENGTH(texts); way++) {
        for (size_t length = 0; length <= texts[way / 2].length; length++) {
            struct pieces pieces = {{texts[way / 2].bytes, length}, 4, NULL};
            const scal_json_options options = {.relaxed = true, .lines = way % 2 != 0};
            scal_json_document document;
            assert_refused(scal_json_read(IN(tracker), &(scal_reader){read_then_fail, &pieces},
                                          &options, &document),
                           SCAL_CALLBACK_FAILED, "the line went dead");
            assert_int_equal(document.value.type, SCAL_VALUE_NIL);
            assert_int_equal(stats_of(tracker).used, 0);
            pieces_end(&pieces);
        }
    }
}

struct endless {
    const char *next;
    const char *repeated;
};

static scal_status read_endless(void *context, scal_string *piece) {
    struct endless *endless = context;
    *piece = (scal_string){endless->next, strlen(endless->next)};
    endless->next = endless->repeated;
    return SCAL_OK;
}

TEST(a_limit_ends_an_endless_text) {
    static const struct endless texts[] = {
        {"\"", LONG_TEXT}, {"[", "0,0,0,0,"}, {"0.", "12345678"}, {"{", "\"a\":1,"}, {"[", "[],"}};
    for (size_t way = 0; way < 2 * LENGTH(texts); way++) {
        struct endless endless = texts[way / 2];
        scal_resource *tracker = new_tracker(world.heap);
        scal_resource *arena = NULL;
        scal_json_document document;
        assert_ok(scal_arena_create(tracker, &(scal_resource_options){.limit = 100000}, &arena));
        assert_refused(scal_json_read(IN(own_resource(arena)),
                                      &(scal_reader){read_endless, &endless},
                                      &(scal_json_options){.lines = way % 2 != 0}, &document),
                       SCAL_NO_MEMORY, "limit");
        assert_true(stats_of(tracker).peak <= 100000);
    }
}

static scal_status read_and_close(void *context, scal_string *piece) {
    (void)piece;
    return scal_resource_close(context);
}

TEST(a_reader_cannot_end_the_resource) {
    scal_resource *parent = new_arena(world.heap);
    scal_json_document document;
    assert_refused(scal_json_read(IN(new_arena(parent)), &(scal_reader){read_and_close, parent},
                                  NULL, &document),
                   SCAL_MODIFIED, "callback");
    assert_ok(scal_resource_close(parent));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(each_allocation_can_fail),         CASE(the_check_for_clashing_keys_can_fail),
        CASE(a_reader_can_fail_anywhere),       CASE(a_limit_ends_an_endless_text),
        CASE(a_reader_cannot_end_the_resource),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
