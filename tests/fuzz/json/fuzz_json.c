/* Decodes arbitrary bytes. The outcome must not depend on how they are cut into pieces or on the
 * resource, nothing may be left behind, and what was encoded must decode to the same again. */
#include "outcome.h"

#include <stdio.h>
#include <stdlib.h>

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t capacity);

static void require(bool condition, const char *claim) {
    if (!condition) {
        (void)fprintf(stderr, "fuzz-json: it is not true that %s\n", claim);
        abort();
    }
}

/* Random changes would take long to find whole tokens and records that repeat. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, unsigned seed) {
    static const char *const parts[] = {
        "{\"a\":1,\"b\":[]},",
        "{\"a key that is long\":{\"a\":\"a value that is long\"}},",
        "\"k\":null,",
        "\"another long key\":[true,false],",
        "\\ud83d\\ude00",
        "\xF0\x9F\x98\x80\xE2\x82\xAC",
        "-12.5e-3",
        "9007199254740993.0000000000",
        "/* c */",
        "-Infinity",
        "[[[[",
        "]]]]",
        "\xEF\xBB\xBF",
        "\r\n                  "};
    const size_t count = sizeof parts / sizeof *parts;
    const char *part = parts[seed / 4 % count];
    const size_t length = strlen(part);
    if (seed % 4 != 0 || size == 0 || size + length > capacity) {
        return LLVMFuzzerMutate(data, size, capacity);
    }
    const size_t place = 1 + seed / 4 / count % size;
    memmove(data + place + length, data + place, size - place);
    for (size_t index = 0; index < length; index++) {
        data[place + index] = (uint8_t)part[index];
    }
    return size + length;
}

static bool is_empty(scal_resource *resource) {
    scal_stats stats;
    return scal_resource_stats(resource, &stats) == SCAL_OK && stats.used == 0;
}

static void check(scal_resource *heap, scal_string text, unsigned choice) {
    const scal_json_options options = {.relaxed = (choice & 1) != 0,
                                       .lines = (choice & 2) != 0,
                                       .sort_keys = (choice & 4) != 0,
                                       .indent = (choice & 10) == 8};
    scal_resource *arena = NULL;
    scal_resource *tracker = NULL;
    require(scal_arena_create(heap, NULL, &arena) == SCAL_OK &&
                scal_tracker_create(heap, NULL, &tracker) == SCAL_OK &&
                scal_tracker_fail_after(tracker, text.length % 16, 1) == SCAL_OK,
            "there is memory");
    struct outcome whole = outcome_of(heap, text, 0, &options);
    struct outcome cut = outcome_of(arena, text, 1 + choice / 16, &options);
    struct outcome starved = outcome_of(tracker, text, 0, &options);
    require(whole.status == SCAL_OK || whole.status == SCAL_MALFORMED ||
                whole.status == SCAL_TOO_DEEP ||
                (whole.status == SCAL_BAD_ARGUMENT && options.relaxed),
            "only bad text fails, or NaN when it is encoded");
    require(outcomes_agree(&whole, &cut), "pieces give what the whole gives");
    require(outcomes_agree(&whole, &starved) || starved.status == SCAL_NO_MEMORY,
            "a refusal is reported");
    require(is_empty(tracker), "nothing is left behind");
    if (whole.status == SCAL_OK) {
        scal_json_options strict = options;
        strict.relaxed = false;
        struct outcome again =
            outcome_of(arena, (scal_string){whole.text.bytes, whole.text.length}, 0, &strict);
        require(outcomes_agree(&whole, &again), "the encoded text reads back");
        outcome_free(&again);
    }
    outcome_free(&starved);
    outcome_free(&cut);
    outcome_free(&whole);
    scal_resource_release(tracker);
    scal_resource_release(arena);
}

/* The first byte chooses the options and the size of the pieces. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    scal_resource *heap = NULL;
    if (size != 0 && scal_heap_create(NULL, NULL, NULL, &heap) == SCAL_OK) {
        check(heap, (scal_string){(const char *)data + 1, size - 1}, data[0]);
        scal_resource_release(heap);
    }
    return 0;
}
