/* Damaged and crafted images. Places and codes come from docs/images.md, not from the source. */
#include "exercise.h"
#include "images.h"

#include <math.h>
#include <stdlib.h>

/* In an image whose root is no record. */
#define SLOT(index) (HEADER_SIZE + 8 + 12 * (size_t)(index))

enum { AT_HEIGHT = 5, AT_DETAIL = 6, AT_LAYOUT = 7, AT_LENGTH = 5, AT_TAG = 11, FIELD_BYTES = 5 };
enum { NULL_TAG = 16, STRING_TAG = 32, CONTAINER_TAG = 33 };

/* A change of `width` bytes, from `offset` on. */
struct edit {
    size_t offset;
    size_t width;
    uint64_t number;
};

static struct blob edited(struct blob blob, struct edit edit) {
    assert_true(edit.offset + edit.width <= blob.size);
    memcpy(blob.bytes + edit.offset, &edit.number, edit.width);
    return blob;
}

static size_t field_at(struct blob blob, size_t offset) {
    uint64_t field = 0;
    memcpy(&field, blob.bytes + offset, FIELD_BYTES);
    return (size_t)field;
}

static void assert_corrupt(struct blob blob, const char *cause) {
    scal_container *image = new_handle();
    reseal(blob.bytes, blob.size);
    assert_int_not_equal(exercise(blob.bytes, blob.size), SOUND);
    scal_status status = load_blob(blob, image);
    assert_refused(status == SCAL_OK ? scal_image_verify(image) : status, SCAL_CORRUPT, cause);
}

#define assert_edit_corrupts(live, cause, ...)                                                     \
    assert_corrupt(edited(dump(live), (struct edit){__VA_ARGS__}), cause)

static scal_container *numbers(scal_kind kind, size_t count) {
    static scal_value values[10000];
    for (size_t index = 0; index < count; index++) {
        values[index] = INT(index);
    }
    return make(HEAP, kind, scal_list(values, count));
}

TEST(each_truncation_and_each_flipped_bit_of_a_small_image_shows_at_once) {
    struct blob whole = dump(make_from(HEAP, LIST(INT(1), TEXT(LONG_TEXT))));
    scal_container image;
    for (size_t size = 1; size < whole.size; size++) {
        assert_refused(load_blob(blob_of(whole.bytes, size), &image), SCAL_CORRUPT, "truncated");
    }
    for (size_t bit = 0; bit < whole.size * 8; bit++) {
        struct blob blob = blob_of(whole.bytes, whole.size);
        blob.bytes[bit / 8] ^= 1U << bit % 8;
        const char *cause = bit / 8 < AT_VERSION    ? "magic number"
                            : bit / 8 < AT_FEATURES ? "format version"
                                                    : "checksum";
        assert_refused(load_blob(blob, &image), SCAL_CORRUPT, cause);
    }
    free(whole.bytes);
}

TEST(a_header_says_what_is_wrong_with_it) {
    scal_container *live = numbers(SCAL_VECTOR, 2);
    struct blob blob = dump(live);
    uint64_t padded[32] = {0};
    memcpy(padded, blob.bytes, blob.size);
    assert_refused(load_blob(blob_of(padded, blob.size + 1), new_handle()), SCAL_CORRUPT,
                   "too long");
    free(blob.bytes);
    assert_corrupt(blob_of("{\"json\": true}", 14), "not in scal's format");
    assert_edit_corrupts(live, "format version 2, and this scal reads only 1", AT_VERSION, 4, 2);
    assert_edit_corrupts(live, "newer version", AT_FEATURES, 4, 1);
    assert_edit_corrupts(live, "the root is not", AT_ROOT + AT_TAG, 1, STRING_TAG);
    assert_edit_corrupts(live, "the root is not", AT_ROOT, FIELD_BYTES, 0);
    assert_edit_corrupts(live, "the root is not", AT_ROOT + AT_LENGTH, FIELD_BYTES, 1 << 30);
}

TEST(a_changed_value_in_a_large_image_is_left_for_verify) {
    scal_container *image = new_handle();
    assert_ok(
        load_blob(edited(dump(numbers(SCAL_VECTOR, 10000)), (struct edit){SLOT(5), 1, 6}), image));
    assert_refused(scal_image_verify(image), SCAL_CORRUPT, "do not match their checksum");
}

TEST(a_head_must_be_possible) {
    scal_container *live = numbers(SCAL_VECTOR, 3);
    assert_edit_corrupts(live, "byte 64: a container is of no known kind", 64 + AT_LAYOUT, 1, 33);
    assert_edit_corrupts(live, "more entries than room", 64, FIELD_BYTES, 4);
    assert_edit_corrupts(live, "more entries than room", 64, FIELD_BYTES, UINT32_MAX >> 2);
    assert_edit_corrupts(live, "its kind cannot have", 64 + AT_LAYOUT, 1, 2);
    assert_edit_corrupts(live, "its kind cannot have", 64 + AT_LAYOUT, 1, 5);
    assert_edit_corrupts(numbers(SCAL_UNORDERED_SET, 3), "its kind cannot have", 68, 1, 1);
    assert_edit_corrupts(live, "marked as descending", 64 + AT_DETAIL, 1, 4);
    assert_edit_corrupts(live, "nests deeper", 64 + AT_HEIGHT, 2, SCAL_MAX_DEPTH + 1);
    assert_edit_corrupts(live, "nests deeper", 64 + AT_HEIGHT, 2, 0);
    assert_edit_corrupts(make(HEAP, SCAL_STRING, TEXT("abc")), "has no end", SLOT(0) + 3, 1, 'd');
    assert_edit_corrupts(make(HEAP, SCAL_BITVECTOR, LIST(scal_boolean(true))), "bits past its end",
                         SLOT(0), 1, 3);
}

TEST(a_slot_must_be_possible) {
    scal_container *live = make_from(HEAP, LIST(TEXT("a"), TEXT(LONG_TEXT), LIST(INT(1))));
    assert_edit_corrupts(live, "no known type", SLOT(0) + AT_TAG, 1, 12);
    assert_edit_corrupts(live, "neither a string nor", SLOT(1) + AT_TAG, 1, 255);
    assert_edit_corrupts(live, "neither a string nor", SLOT(1) + AT_LENGTH, FIELD_BYTES, 0);
    assert_edit_corrupts(live, "a string has no end", SLOT(0) + 1, 1, 'b');
    assert_edit_corrupts(live, "a string has no end", SLOT(1) + AT_LENGTH, FIELD_BYTES, 13);
    assert_edit_corrupts(live, "outside its room", SLOT(2), FIELD_BYTES, UINT32_MAX);
    assert_edit_corrupts(live, "start of a container", SLOT(2), FIELD_BYTES, 143);
    assert_edit_corrupts(live, "start of a container", SLOT(2) + AT_LENGTH, FIELD_BYTES, 7);
    assert_edit_corrupts(live, "nests deeper", 64 + AT_HEIGHT, 2, 1);
}

static struct blob with_slot_copied(struct blob blob, size_t from, size_t to) {
    memcpy(blob.bytes + to, blob.bytes + from, 12);
    return blob;
}

TEST(a_cycle_is_refused) {
    assert_corrupt(with_slot_copied(dump(make_from(HEAP, LIST(EMPTY))), AT_ROOT, SLOT(0)),
                   "a cycle or an overlap");
}

/* Were it followed, this image of a few kilobytes would have 2^60 leaves. */
TEST(a_child_that_is_shared_at_every_level_is_refused) {
    scal_container *live = make_from(HEAP, LIST(INT(1)));
    for (int level = 0; level < 60; level++) {
        live = make_from(HEAP, LIST(GIVE(live), INT(0)));
    }
    struct blob blob = dump(live);
    for (size_t level = 0, block = HEADER_SIZE; level < 60; level++) {
        block = field_at(with_slot_copied(blob, block + 8, block + 20), block + 8);
    }
    assert_corrupt(blob, "a cycle or an overlap");
}

TEST(a_string_cannot_be_shared_from_any_distance) {
    enum { COUNT = 50, FENCES = SLOT(COUNT) };
    scal_container *live = numbers(SCAL_VECTOR, COUNT);
    assert_ok(scal_set_at(live, 0, TEXT(LONG_TEXT)));
    for (size_t index = 1; index < COUNT; index++) {
        assert_corrupt(with_slot_copied(dump(live), SLOT(0), SLOT(index)), "an overlap");
    }
    struct blob blob = with_slot_copied(dump(live), SLOT(0), SLOT(COUNT - 1));
    assert_corrupt(edited(blob, (struct edit){FENCES + 16, 8, 0}), "fences are out of order");
}

TEST(the_keys_of_a_record_are_checked) {
    enum { KEYS = HEADER_SIZE, RECORD = KEYS + 56 };
    scal_container *live = make_from(HEAP, FIELDS(TEXT("a"), INT(1), TEXT(LONG_TEXT), INT(2)));
    assert_edit_corrupts(live, "keys of a record lie outside", RECORD, FIELD_BYTES, 1 << 20);
    assert_edit_corrupts(live, "keys of a record lie outside", RECORD, FIELD_BYTES, KEYS + 1);
    assert_edit_corrupts(live, "not a short string", KEYS + AT_TAG, 1, CONTAINER_TAG);
    assert_edit_corrupts(live, "not a short string", KEYS + 12 + AT_LENGTH, FIELD_BYTES, 66);
    assert_edit_corrupts(live, "outside its room", KEYS + 12, FIELD_BYTES, 1 << 20);
    assert_corrupt(with_slot_copied(dump(live), KEYS, KEYS + 12), "does not lead to one of its");
    assert_edit_corrupts(numbers(SCAL_VECTOR, 40), "too many fields", 64 + AT_DETAIL, 2, 33 << 2);
}

TEST(keys_must_be_keys) {
    scal_value nan = scal_float(NAN);
    scal_value one = scal_float(1);
    scal_container *floats = make(HEAP, SCAL_SET, LIST(scal_float(0.5)));
    scal_container *tuples = make(HEAP, SCAL_SET, LIST(TUPLE(scal_float(0.5))));
    enum { TUPLE_AT = SLOT(1) + 4 };
    assert_edit_corrupts(floats, "invalid key", SLOT(0), 8, (uint64_t)nan.as.integer);
    assert_edit_corrupts(floats, "invalid key", SLOT(0), 8, (uint64_t)one.as.integer);
    assert_edit_corrupts(floats, "invalid key", SLOT(0) + AT_TAG, 1, NULL_TAG);
    assert_edit_corrupts(tuples, "invalid key", TUPLE_AT + AT_LAYOUT, 1, 1);
    assert_edit_corrupts(tuples, "NaN is part of a key", TUPLE_AT + 8, 8, (uint64_t)nan.as.integer);
    assert_edit_corrupts(tuples, "has no order", TUPLE_AT + 8 + AT_TAG, 1, NULL_TAG);
}

TEST(verify_checks_the_order_and_the_guide) {
    assert_edit_corrupts(numbers(SCAL_SET, 3), "out of order", SLOT(1), 8, 5);
    assert_edit_corrupts(numbers(SCAL_SET, 3), "out of order", SLOT(1), 8, 0);
    assert_edit_corrupts(numbers(SCAL_MULTISET, 3), "out of order", 64 + AT_DETAIL, 1, 4);
    assert_edit_corrupts(numbers(SCAL_PRIORITY_QUEUE, 3), "out of order", SLOT(0), 8, 5);
    assert_edit_corrupts(numbers(SCAL_SET, 18), "guide does not match", SLOT(18) + 8, 8, 3);
}

TEST(verify_checks_the_hash_index) {
    enum { SEED = SLOT(2), CELLS = SEED + 8, COUNTS = CELLS + 4 * 8 };
    scal_container *twice = make(HEAP, SCAL_UNORDERED_MULTISET, LIST(INT(1), INT(1)));
    assert_edit_corrupts(twice, "does not lead to one of its keys", SEED, 8, 99);
    assert_edit_corrupts(twice, "does not lead to one of its keys", COUNTS, 4, 1);
    assert_edit_corrupts(twice, "impossible count", COUNTS, 4, 0);
    assert_edit_corrupts(twice, "impossible count", COUNTS, 4, 3);
    assert_edit_corrupts(numbers(SCAL_UNORDERED_MULTISET, 2), "miscounts", COUNTS, 4, 2);
    assert_edit_corrupts(numbers(SCAL_UNORDERED_SET, 2), "does not lead", SLOT(1), 8, 0);
    for (uint64_t entry = 1; entry <= 3; entry += 2) {
        /* With no empty cell, a probe for an absent key must stop by itself. */
        struct blob blob = dump(numbers(SCAL_UNORDERED_SET, 2));
        for (size_t cell = 0; cell < 4; cell++) {
            blob = edited(blob, (struct edit){CELLS + 8 * cell + 4, 4, entry});
        }
        assert_corrupt(blob, entry == 1 ? "does not lead" : "past the last entry");
    }
}

static void mutate(struct blob *blob, uint64_t *seed) {
    size_t at = AT_ROOT + random_below(seed, blob->size - AT_ROOT - 12);
    switch (random_below(seed, 5)) {
    case 0: blob->bytes[at] ^= 1U << random_below(seed, 8); break;
    case 1: blob->bytes[at] = (unsigned char)random_below(seed, 40); break;
    case 2: blob->bytes[at] += 8; break;
    case 3: blob->bytes[at] = 0xFF; break;
    default:
        memmove(blob->bytes + at / 4 * 4, blob->bytes + random_below(seed, blob->size - 12) / 4 * 4,
                12);
    }
}

TEST(thousands_of_mutations_are_refused_or_read) {
    scal_container *gallery = make_gallery();
    size_t verdicts[SOUND + 1] = {0};
    uint64_t seed = 1;
    /* Each exhibit alone, so that damage to one does not hide those after it; then all of them. */
    for (size_t index = 1; index <= size_of(gallery) + 1; index++) {
        scal_value part =
            index <= size_of(gallery) ? value_of(gallery, INT(index)) : NESTED(gallery);
        struct blob whole = dump(make_from(HEAP, LIST(part)));
        for (int round = 0; round < 200; round++) {
            struct blob blob = blob_of(whole.bytes, whole.size);
            for (size_t left = 1 + random_below(&seed, 3); left != 0; left--) {
                mutate(&blob, &seed);
            }
            reseal(blob.bytes, blob.size);
            verdicts[exercise(blob.bytes, blob.size)]++;
            free(blob.bytes);
        }
        free(whole.bytes);
    }
    for (size_t verdict = 0; verdict <= SOUND; verdict++) {
        assert_true(verdicts[verdict] > 1000);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(each_truncation_and_each_flipped_bit_of_a_small_image_shows_at_once),
        CASE(a_header_says_what_is_wrong_with_it),
        CASE(a_changed_value_in_a_large_image_is_left_for_verify),
        CASE(a_head_must_be_possible),
        CASE(a_slot_must_be_possible),
        CASE(a_cycle_is_refused),
        CASE(a_child_that_is_shared_at_every_level_is_refused),
        CASE(a_string_cannot_be_shared_from_any_distance),
        CASE(the_keys_of_a_record_are_checked),
        CASE(keys_must_be_keys),
        CASE(verify_checks_the_order_and_the_guide),
        CASE(verify_checks_the_hash_index),
        CASE(thousands_of_mutations_are_refused_or_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
