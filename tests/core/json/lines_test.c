/* JSON Lines, one value at a time. */
#include "outcome.h"
#include "support/support.h"

#include <stdlib.h>

static struct pieces pieces;
static scal_json_lines *stream;

static void open_stream(const char *text, size_t step) {
    pieces = (struct pieces){{text, strlen(text)}, step, NULL};
    assert_ok(
        scal_json_lines_create(&(scal_reader){read_pieces, &pieces}, world.heap, NULL, &stream));
}

static void close_stream(void) {
    scal_json_lines_destroy(stream);
    pieces_end(&pieces);
}

static void assert_next(scal_resource *resource, size_t expected_line, const char *expected) {
    scal_json_document document;
    size_t line = 0;
    assert_ok(scal_json_lines_next(stream, IN(resource), &line, &document));
    assert_int_equal(line, expected_line);
    assert_ok(scal_json_encode(document.value, world.heap, NULL, capture()));
    assert_string_equal(written(), expected);
    scal_release(&document.held);
}

static scal_status next_status(scal_resource *resource) {
    scal_json_document document;
    size_t line = 0;
    scal_status status = scal_json_lines_next(stream, IN(resource), &line, &document);
    assert_int_equal(document.value.type, SCAL_VALUE_NIL);
    return status;
}

TEST(each_line_has_its_number_and_a_bad_one_is_passed) {
    for (size_t step = 1; step < 40; step++) {
        scal_resource *arena = new_arena(world.heap);
        open_stream("{\"a\":1}\r\n\n \r\n[2,]\n\"three\"\n4", step);
        assert_next(arena, 1, "{\"a\":1}");
        assert_ok(scal_resource_reset(arena));
        assert_refused(next_status(arena), SCAL_MALFORMED, "line 4, column 4: a comma");
        assert_next(arena, 5, "\"three\"");
        assert_next(world.heap, 6, "4");
        assert_ok(next_status(arena));
        assert_ok(next_status(arena));
        close_stream();
    }
}

TEST(nothing_past_a_line_is_asked_for) {
    open_stream("[1]\n[2]\n", 1);
    assert_next(world.heap, 1, "[1]");
    assert_int_equal(pieces.unread.length, strlen("[2]\n"));
    close_stream();
}

TEST(a_line_can_be_tried_again) {
    scal_resource *tracker = new_tracker(world.heap);
    open_stream("[1]\n[2]\n[3]\n", 3);
    assert_ok(scal_tracker_fail_after(tracker, 0, 2));
    assert_refused(next_status(tracker), SCAL_NO_MEMORY, "");
    assert_refused(next_status(tracker), SCAL_NO_MEMORY, "");
    scal_json_lines_retry(stream);
    assert_next(tracker, 2, "[2]");
    assert_ok(scal_resource_close(tracker));
    assert_refused(next_status(tracker), SCAL_RELEASED, "closed");
    close_stream();
}

TEST(a_line_is_no_longer_than_the_limit) {
    static char text[20000];
    memset(text, ' ', sizeof text);
    memcpy(text + sizeof text - sizeof "1\n2", "1\n2", sizeof "1\n2");
    scal_resource *arena = NULL;
    assert_ok(scal_arena_create(world.heap, &(scal_resource_options){.limit = 8000}, &arena));
    scal_resource *child = new_pool(own_resource(arena));
    for (int retries = 0; retries <= 1; retries++) {
        open_stream(text, 500);
        assert_refused(next_status(child), SCAL_NO_MEMORY,
                       "line 1 is longer than the limit of 8000");
        if (retries) {
            scal_json_lines_retry(stream);
            assert_next(world.heap, 1, "1");
        }
        assert_next(child, 2, "2");
        close_stream();
    }
}

static scal_status read_and_meddle(void *context, scal_string *piece) {
    assert_refused(next_status(world.heap), SCAL_MODIFIED, "from inside the reader");
    assert_refused(scal_resource_reset(context), SCAL_MODIFIED, "");
    scal_json_lines_destroy(stream);
    *piece = (scal_string){"1\n", 2};
    return SCAL_OK;
}

TEST(a_reader_that_meddles) {
    scal_resource *scratch = new_tracker(world.heap);
    const scal_reader reader = {read_and_meddle, scratch};
    assert_ok(scal_tracker_fail_after(scratch, 0, 1));
    assert_refused(scal_json_lines_create(&reader, scratch, NULL, &stream), SCAL_NO_MEMORY, "");
    assert_ok(scal_json_lines_create(&reader, scratch, NULL, &stream));
    assert_refused(next_status(world.heap), SCAL_RELEASED, "was ended");
    assert_int_equal(stats_of(scratch).used, 0);
    assert_ok(scal_resource_close(scratch));
    assert_refused(scal_json_lines_create(&reader, scratch, NULL, &stream), SCAL_RELEASED,
                   "closed");
    scal_json_lines_destroy(NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(each_line_has_its_number_and_a_bad_one_is_passed),
        CASE(nothing_past_a_line_is_asked_for),
        CASE(a_line_can_be_tried_again),
        CASE(a_line_is_no_longer_than_the_limit),
        CASE(a_reader_that_meddles),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
