/* What can be written, what cannot, and what writing needs. */
#include "images.h"

#include <stdlib.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

static void assert_unsaveable(const scal_container *container, const char *message) {
    assert_refused(scal_image_write(container, NULL, capture()), SCAL_BAD_ARGUMENT, message);
    assert_string_equal(written(), "");
}

TEST(what_cannot_be_saved_names_its_path) {
    scal_value pointer = scal_pointer(&world);
    assert_unsaveable(
        make_from(HEAP, FIELDS(TEXT("users"), LIST(INT(1), FIELDS(TEXT("on_hit2"), pointer)))),
        "cannot save a pointer at users[2].on_hit2");
    assert_unsaveable(make_from(HEAP, FIELDS(TEXT("2 \"b\"\n\\"), FIELDS(TEXT(""), parcel(1)))),
                      "parcel at [\"2 \\034b\\034\\010\\092\"][\"\"]");
    assert_unsaveable(
        make_from(HEAP, FIELDS(scal_float(0.5),
                               FIELDS(scal_boolean(true), FIELDS(scal_boolean(false), pointer)))),
        "at [0.5][true][false]");
    assert_unsaveable(make_from(HEAP, FIELDS(TUPLE(INT(1)), FIELDS(scal_pointer(NULL), pointer))),
                      "at [a tuple][null]");
    assert_unsaveable(make_from(HEAP, LIST(FIELDS(TUPLE(INT(1), pointer), INT(1)))),
                      "at [1]<key>[2]");
    assert_unsaveable(
        make_from(HEAP, FIELDS(TEXT("a_name_that_is_too_long_to_show_whole"), pointer)),
        "at [\"a_name_that_is_too_long_to_show_\"...]");
}

TEST(a_long_path_keeps_both_of_its_ends) {
    scal_container *nest = make_from(HEAP, FIELDS(TEXT("last"), scal_pointer(&world)));
    for (int level = 0; level < 100; level++) {
        nest = make_from(HEAP, FIELDS(TEXT(level == 99 ? "first" : "x"), GIVE(nest)));
    }
    assert_unsaveable(nest, "at first.x.x.x ... .x.x.x.x.x.last");
}

TEST(callbacks_cannot_be_saved) {
    EACH_SPECIMEN(each, ANY) {
        if (each->options.less != NULL || each->options.hash != NULL) {
            scal_container *live = specimen_make(each, HEAP, 0, 2);
            assert_unsaveable(live, each->options.less != NULL ? "with a custom comparator"
                                                               : "with a custom hash");
            assert_unsaveable(make_from(HEAP, FIELDS(TEXT("inner"), NESTED(live))), " at inner");
        }
    }
}

TEST(a_container_that_has_ended_cannot_be_saved) {
    scal_resource *arena = new_arena(world.heap);
    scal_container *row =
        make(UNSCOPED(SCAL_PROPAGATE_ON_COPY_CONSTRUCTION, arena), SCAL_VECTOR, LIST(INT(1)));
    scal_container *rows = make(UNSCOPED(0, world.heap), SCAL_VECTOR, LIST(NESTED(row)));
    assert_ok(scal_resource_reset(arena));
    assert_refused(scal_image_write(row, NULL, capture()), SCAL_RELEASED, "has been reset");
    assert_refused(scal_image_write(rows, NULL, capture()), SCAL_RELEASED,
                   "cannot save a vector that has ended at [1]");
}

TEST(the_bytes_depend_on_neither_the_history_nor_the_memory) {
    scal_container *plain = make_from(HEAP, LIST(FIELDS(TEXT("a"), INT(1), TEXT("b"), INT(2)),
                                                 FIELDS(INT(1), INT(1), INT(5), INT(2))));
    scal_resource *other_heap = NULL;
    assert_ok(scal_heap_create(NULL, NULL, NULL, &other_heap));
    scal_container *worn =
        make_from(IN(new_pool(own_resource(other_heap))), LIST(EMPTY, EMPTY, TEXT(LONG_TEXT)));
    assert_ok(scal_pop(worn));
    scal_container *maps[] = {hold(worn, INT(1)), hold(worn, INT(2))};
    for (int key = 100; key < 200; key++) {
        assert_ok(scal_put(maps[key % 2], INT(key), TEXT(LONG_TEXT)));
    }
    assert_ok(scal_extend(maps[0], value_of(plain, INT(1))));
    assert_ok(scal_extend(maps[1], value_of(plain, INT(2))));
    for (int key = 100; key < 200; key++) {
        assert_ok(scal_erase(maps[key % 2], INT(key), NULL));
    }
    assert_same_bytes(dump(worn), dump(plain));
}

/* The keys all start their probe in the first cell, under the first seed. */
TEST(keys_that_were_chosen_to_collide_get_another_seed) {
    enum { KEYS = 600, CELLS = 2 * KEYS, AT_SEED = 64 + 8 + KEYS * 12 + 37 * 8 };
    scal_container *live = make(HEAP, SCAL_UNORDERED_SET, scal_nil());
    for (uint64_t key = 0, count = 0; count < KEYS; key++) {
        if ((XXH3_64bits(&key, sizeof key) & UINT32_MAX) * CELLS >> 32 == 0) {
            assert_ok(scal_add(live, INT(key), NULL));
            count++;
        }
    }
    struct blob blob = dump(live);
    assert_int_equal(blob.size, AT_SEED + 8 + CELLS * 8);
    assert_memory_not_equal(blob.bytes + AT_SEED, &(uint64_t){0}, sizeof(uint64_t));
    assert_same_bytes(blob, dump(live));
    assert_true(are_equal(live, image_of(live)));
}

TEST(scratch_memory_comes_from_the_given_resource) {
    scal_container *gallery = make_gallery();
    scal_resource *scratch = new_tracker(new_arena(world.heap));
    assert_ok(scal_image_write(gallery, scratch, capture()));
    assert_true(stats_of(scratch).peak > 4000);
    assert_int_equal(stats_of(scratch).used, 0);
    assert_refused(scal_image_write(gallery, resource_of(image_of(gallery)), capture()),
                   SCAL_READ_ONLY, "no memory to give");
}

static scal_status close_both(void *context, const char *bytes, size_t size) {
    scal_resource **resources = context;
    assert_ok(scal_resource_close(resources[0]));
    assert_refused(scal_resource_close(resources[1]), SCAL_MODIFIED, "cannot be closed");
    free(blob_of(bytes, size).bytes);
    return scal_fail(SCAL_CALLBACK_FAILED, "the writer gave up");
}

TEST(a_writer_may_fail_and_may_end_the_source) {
    scal_resource *resources[] = {new_arena(world.heap), new_arena(world.heap)};
    scal_container *live = make_from(IN(resources[0]), LIST(TEXT(LONG_TEXT)));
    assert_refused(scal_image_write(live, resources[1], &(scal_writer){close_both, resources}),
                   SCAL_CALLBACK_FAILED, "gave up");
}

static scal_status load_verify_and_copy(void *context, const char *bytes, size_t size) {
    scal_container image = {0};
    scal_status status = scal_image_load(world.heap, bytes, size, NULL, NULL, &image);
    status = status == SCAL_OK ? scal_image_verify(&image) : status;
    status = status == SCAL_OK ? scal_copy(&image, NULL, context) : status;
    scal_release(&image);
    return status;
}

TEST(every_allocation_can_fail) {
    scal_container *live = make_gallery();
    /* So that the image grows in the middle of each kind of thing that it appends. */
    for (size_t length = 1; length < 40; length++) {
        static const char filler[64] = "";
        assert_ok(scal_push(live, FIELDS(scal_bytes(filler, 24 + length), TEXT(LONG_TEXT))));
    }
    scal_container *copy = new_handle();
    /* A trim drops the heap's index of shared strings, which a failed copy may have enlarged. */
    assert_ok(scal_resource_trim(world.heap));
    size_t before = world.live_bytes;
    scal_status status = SCAL_NO_MEMORY;
    size_t requests = 0;
    for (; status != SCAL_OK; requests++) {
        assert_int_equal(status, SCAL_NO_MEMORY);
        assert_ok(scal_resource_trim(world.heap));
        assert_int_equal(world.live_bytes, before);
        world_fail_after(requests, SCAL_UNLIMITED);
        status = scal_image_write(live, NULL, &(scal_writer){load_verify_and_copy, copy});
        world_fail_after(0, 0);
    }
    assert_true(requests > 100);
    assert_true(are_equal(copy, live));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(what_cannot_be_saved_names_its_path),
        CASE(a_long_path_keeps_both_of_its_ends),
        CASE(callbacks_cannot_be_saved),
        CASE(a_container_that_has_ended_cannot_be_saved),
        CASE(the_bytes_depend_on_neither_the_history_nor_the_memory),
        CASE(keys_that_were_chosen_to_collide_get_another_seed),
        CASE(scratch_memory_comes_from_the_given_resource),
        CASE(a_writer_may_fail_and_may_end_the_source),
        CASE(every_allocation_can_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
