/* An open image: it cannot be changed, and it gives its bytes up exactly once. */
#include "images.h"

#include <stdlib.h>

static size_t releases;

static void count_release(void *context, const void *bytes, size_t size) {
    assert_ptr_equal(context, bytes);
    assert_true(size != 0);
    releases++;
    free(context);
}

static scal_container *load_rows(scal_resource *home) {
    struct blob blob = dump(make_from(HEAP, LIST(LIST(INT(1)), LIST(TEXT(LONG_TEXT)))));
    scal_container *image = new_handle();
    releases = 0;
    assert_ok(scal_image_load(home, blob.bytes, blob.size, count_release, blob.bytes, image));
    return image;
}

TEST(every_write_is_refused) {
    EACH_SPECIMEN(each, ANY) {
        if (each->options.less != NULL || each->options.hash != NULL) {
            continue;
        }
        scal_container *live = specimen_make(each, HEAP, 0, 3);
        scal_container *image = image_of(live);
        const scal_status statuses[] = {
            specimen_add(each, image, 5),
            scal_set(image, INT(1), INT(1)),
            scal_erase(image, INT(1), NULL),
            scal_pop(image),
            scal_clear(image),
            scal_reserve(image, 100),
            scal_sort(image, NULL),
            scal_reverse(image),
            scal_extend(image, NESTED(live)),
            scal_assign(image, NESTED(live)),
            scal_assign(live, GIVE(image)),
            scal_swap(live, image),
            scal_move(image, NULL, new_handle()),
        };
        for (size_t index = 0; index < LENGTH(statuses); index++) {
            assert_int_equal(statuses[index], SCAL_READ_ONLY);
        }
        assert_true(are_equal(image, live));
    }
}

TEST(a_copy_is_writable_and_outlives_the_image) {
    scal_container *image = load_rows(world.heap);
    scal_container *copy = new_handle();
    scal_resource *arena = new_arena(world.heap);
    assert_ok(scal_copy(image, IN(arena), copy));
    assert_ok(scal_close(image));
    assert_int_equal(releases, 1);
    assert_ok(scal_push(hold(copy, INT(1)), INT(2)));
    assert_holds(copy, "[[1 2] [" LONG_TEXT "]]");
    assert_ptr_equal(resource_of(hold(copy, INT(2))), arena);
}

TEST(a_held_element_outlasts_the_root) {
    scal_container *image = load_rows(world.heap);
    scal_container *second_handle = new_handle();
    scal_container *row = hold(image, INT(2));
    assert_ok(scal_hold(image, second_handle));
    assert_refused(scal_close(row), SCAL_BAD_ARGUMENT, "still an element");
    assert_ok(scal_close(image));
    assert_refused(scal_check(second_handle), SCAL_RELEASED, "this vector has been closed");
    assert_ok(scal_close(second_handle));
    assert_holds(row, "[" LONG_TEXT "]");
    assert_ok(scal_image_verify(row));
    assert_int_equal(releases, 0);
    assert_ok(scal_close(row));
    assert_int_equal(releases, 1);
}

TEST(closing_the_resource_or_its_parent_ends_every_handle) {
    for (int by_parent = 0; by_parent < 2; by_parent++) {
        scal_resource *arena = new_arena(world.heap);
        scal_container *image = load_rows(arena);
        scal_container *row = hold(image, INT(1));
        assert_ok(by_parent ? scal_resource_reset(arena) : scal_resource_close(resource_of(row)));
        assert_int_equal(releases, 1);
        assert_refused(scal_check(image), SCAL_RELEASED, "an image, which has been closed");
        assert_refused(scal_image_verify(row), SCAL_RELEASED, "an image, which has been closed");
    }
}

TEST(the_resource_of_an_image_has_no_memory_to_give) {
    scal_container *image = load_rows(world.heap);
    scal_resource *resource = resource_of(image);
    scal_resource *child = NULL;
    assert_string_equal(stats_of(resource).type, "image");
    assert_int_equal(stats_of(resource).reserved, 0);
    assert_int_equal(scal_resource_max_size(resource), 0);
    assert_null(scal_allocate(resource, 8, 8));
    scal_deallocate(resource, &child, 8, 8);
    assert_refused(scal_resource_reset(resource), SCAL_READ_ONLY, "cannot be reset");
    assert_refused(scal_arena_create(resource, NULL, &child), SCAL_READ_ONLY, "no memory to give");
    assert_holds(image, "[[1] [" LONG_TEXT "]]");
}

TEST(loading_reads_in_place_at_any_aligned_address) {
    struct blob blob = dump(make_from(HEAP, LIST(TEXT(LONG_TEXT))));
    uint64_t room[64];
    for (size_t offset = 0; offset <= 24; offset += 4) {
        scal_container image;
        const char *start = memcpy((char *)room + offset, blob.bytes, blob.size);
        scal_status status = scal_image_load(world.heap, start, blob.size, NULL, NULL, &image);
        if (offset % SCAL_IMAGE_ALIGNMENT != 0) {
            assert_refused(status, SCAL_BAD_ARGUMENT, "multiple of 8");
            continue;
        }
        assert_ok(status);
        assert_in_range(value_of(&image, INT(1)).as.string.bytes - start, 0, blob.size);
        assert_holds(&image, "[" LONG_TEXT "]");
        scal_release(&image);
    }
    free(blob.bytes);
}

TEST(only_an_image_can_be_verified) {
    assert_refused(scal_image_verify(make_from(HEAP, LIST(INT(1)))), SCAL_BAD_ARGUMENT,
                   "this vector is not in an image");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(every_write_is_refused),
        CASE(a_copy_is_writable_and_outlives_the_image),
        CASE(a_held_element_outlasts_the_root),
        CASE(closing_the_resource_or_its_parent_ends_every_handle),
        CASE(the_resource_of_an_image_has_no_memory_to_give),
        CASE(loading_reads_in_place_at_any_aligned_address),
        CASE(only_an_image_can_be_verified),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
