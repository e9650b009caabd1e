/* Expat, whose allocation hooks carry no context, on scal's resources. */
#include "scal/hooks.h"

#include "support/support.h"

#include <expat.h>
#include <pthread.h>
#include <stdio.h>

#define COUNTRIES "/usr/share/xml/iso-codes/iso_3166-1.xml"

struct parse {
    const scal_hooks *hooks; /* NULL for malloc */
    enum XML_Error error;
    size_t elements;
};

static void count_element(void *parse, const XML_Char *name, const XML_Char **attributes) {
    (void)name, (void)attributes;
    ((struct parse *)parse)->elements++;
}

static enum XML_Error feed(XML_Parser parser, FILE *file) {
    char chunk[4096];
    for (size_t size = 1; size != 0;) {
        size = fread(chunk, 1, sizeof chunk, file);
        if (XML_Parse(parser, chunk, (int)size, size == 0) != XML_STATUS_OK) {
            return XML_GetErrorCode(parser);
        }
    }
    return XML_ERROR_NONE;
}

static XML_Parser create_parser(const scal_hooks *hooks) {
    if (hooks == NULL) {
        return XML_ParserCreate(NULL);
    }
    XML_Memory_Handling_Suite suite = {hooks->malloc, hooks->realloc, hooks->free};
    return XML_ParserCreate_MM(NULL, &suite, NULL);
}

/* Asserts nothing, so that any thread can run it. */
static void *run_parse(void *argument) {
    struct parse *parse = argument;
    FILE *file = fopen(COUNTRIES, "rb");
    if (file == NULL) {
        parse->error = XML_ERROR_NO_ELEMENTS;
        return NULL;
    }
    XML_Parser parser = create_parser(parse->hooks);
    parse->error = XML_ERROR_NO_MEMORY;
    if (parser != NULL) {
        XML_SetUserData(parser, parse);
        XML_SetStartElementHandler(parser, count_element);
        parse->error = feed(parser, file);
        XML_ParserFree(parser);
    }
    (void)fclose(file);
    return NULL;
}

static void assert_complete(struct parse parse) {
    struct parse plain = {0};
    run_parse(&plain);
    assert_true(plain.elements > 200);
    assert_int_equal(parse.error, XML_ERROR_NONE);
    assert_int_equal(parse.elements, plain.elements);
}

static struct parse parse_in(scal_resource *resource) {
    scal_hooks *hooks = NULL;
    assert_ok(scal_hooks_create(resource, &hooks));
    struct parse parse = {.hooks = hooks};
    run_parse(&parse);
    assert_int_equal(stats_of(resource).used, 0);
    scal_hooks_destroy(hooks);
    return parse;
}

TEST(a_limited_pool_stops_it_or_is_enough) {
    struct parse parse = {.error = XML_ERROR_NO_MEMORY};
    size_t limit = 0;
    scal_resource *upstream = new_tracker(world.heap);
    while (parse.error == XML_ERROR_NO_MEMORY && limit < 128 << 10) {
        limit += 500;
        scal_resource *pool = NULL;
        assert_ok(scal_pool_create(upstream, &(scal_resource_options){.limit = limit}, &pool));
        parse = parse_in(pool);
        assert_true(stats_of(upstream).peak <= limit);
        scal_resource_release(pool);
    }
    assert_true(limit > 8 << 10);
    assert_complete(parse);
}

TEST(each_of_its_requests_can_fail) {
    scal_resource *tracker = new_tracker(world.heap);
    assert_complete(parse_in(tracker));
    size_t requests = (size_t)stats_of(tracker).allocations;
    assert_true(requests > 20);
    for (size_t served = 0; served < requests; served++) {
        assert_ok(scal_tracker_fail_after(tracker, served, SCAL_UNLIMITED));
        assert_int_not_equal(parse_in(tracker).error, XML_ERROR_NONE);
    }
}

TEST(threads_can_share_hooks_and_a_locked_resource) {
    scal_resource *locked = NULL;
    assert_ok(scal_locked_create(new_pool(world.heap), NULL, &locked));
    own_resource(locked);
    scal_hooks *hooks[2];
    struct parse parses[4];
    pthread_t threads[LENGTH(parses)];
    for (size_t index = 0; index < LENGTH(hooks); index++) {
        assert_ok(scal_hooks_create(locked, &hooks[index]));
    }
    for (size_t index = 0; index < LENGTH(parses); index++) {
        parses[index] = (struct parse){.hooks = hooks[index % LENGTH(hooks)]};
        assert_int_equal(pthread_create(&threads[index], NULL, run_parse, &parses[index]), 0);
    }
    for (size_t index = 0; index < LENGTH(parses); index++) {
        assert_int_equal(pthread_join(threads[index], NULL), 0);
        assert_complete(parses[index]);
    }
    assert_int_equal(stats_of(locked).used, 0);
    for (size_t index = 0; index < LENGTH(hooks); index++) {
        scal_hooks_destroy(hooks[index]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_limited_pool_stops_it_or_is_enough),
        CASE(each_of_its_requests_can_fail),
        CASE(threads_can_share_hooks_and_a_locked_resource),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
