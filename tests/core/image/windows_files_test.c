/* Images in files, on Windows. files_test.c has the same for POSIX. */
#include "images.h"

#include <direct.h>
#include <errno.h>
#include <io.h>
#include <stdio.h>
#include <sys/stat.h>

#define FILE_CASE(name) cmocka_unit_test_setup_teardown(name, enter_directory, leave_directory)

static char directory[] = "scal-XXXXXX";

static int enter_directory(void **state) {
    memcpy(directory, "scal-XXXXXX", sizeof directory);
    assert_non_null(_mktemp(directory));
    assert_int_equal(_mkdir(directory), 0);
    assert_int_equal(_chdir(directory), 0);
    return world_begin(state);
}

/* The directory goes only if it is empty, so this also finds a temporary file that was left. */
static int leave_directory(void **state) {
    int result = world_end(state);
    (void)remove("data");
    assert_int_equal(_chdir(".."), 0);
    assert_int_equal(_rmdir(directory), 0);
    return result;
}

static scal_status save_number(int number, const char *path) {
    return scal_image_save(make(HEAP, SCAL_VECTOR, LIST(INT(number))), NULL, path);
}

static void assert_file_holds(const char *path, const char *text) {
    scal_container image;
    assert_ok(scal_image_open(world.heap, path, &image));
    assert_holds(&image, text);
    scal_release(&image);
}

TEST(a_file_holds_the_bytes_of_the_image) {
    scal_container *gallery = make_gallery();
    assert_ok(scal_image_save(gallery, NULL, "data"));
    assert_same_bytes(read_file("data"), dump(gallery));
}

TEST(a_file_is_replaced_by_any_spelling_of_its_path) {
    assert_ok(save_number(1, "./data"));
    assert_file_holds("data", "[1]");
    assert_ok(save_number(2, ".\\data"));
    assert_file_holds("data", "[2]");
}

TEST(a_file_is_not_replaced_while_it_is_open) {
    scal_container old;
    assert_ok(save_number(1, "data"));
    assert_ok(scal_image_open(world.heap, "data", &old));
    assert_refused(save_number(2, "data"), SCAL_FILE_ERROR, "Permission denied");
    assert_holds(&old, "[1]");
    assert_file_holds("data", "[1]");
    scal_release(&old);
    assert_ok(save_number(2, "data"));
    assert_file_holds("data", "[2]");
}

TEST(a_read_only_file_is_not_replaced) {
    assert_ok(save_number(1, "data"));
    assert_int_equal(_chmod("data", _S_IREAD), 0);
    FILE *file = fopen("data", "r+b");
    if (file != NULL) { /* Wine lets root write any file */
        assert_int_equal(fclose(file) | _chmod("data", _S_IREAD | _S_IWRITE), 0);
        skip();
    }
    assert_refused(save_number(2, "data"), SCAL_FILE_ERROR, "Permission denied");
    assert_file_holds("data", "[1]");
    assert_int_equal(_chmod("data", _S_IREAD | _S_IWRITE), 0);
}

TEST(what_is_no_regular_file_is_refused) {
    const struct {
        const char *path;
        int error;
    } cases[] = {{".", EISDIR}, {"NUL", ENODEV}, {"missing/data", ENOENT}, {"", ENOENT}};
    for (size_t index = 0; index < LENGTH(cases); index++) {
        scal_container image;
        assert_int_equal(save_number(1, cases[index].path), SCAL_FILE_ERROR);
        assert_int_equal(errno, cases[index].error);
        assert_int_equal(scal_image_open(world.heap, cases[index].path, &image), SCAL_FILE_ERROR);
        assert_int_equal(errno, cases[index].error);
    }
}

TEST(an_empty_file_is_corrupt) {
    scal_container image;
    FILE *file = fopen("data", "wb");
    assert_true(file != NULL && fclose(file) == 0);
    assert_refused(scal_image_open(world.heap, "data", &image), SCAL_CORRUPT, "");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FILE_CASE(a_file_holds_the_bytes_of_the_image),
        FILE_CASE(a_file_is_replaced_by_any_spelling_of_its_path),
        FILE_CASE(a_file_is_not_replaced_while_it_is_open),
        FILE_CASE(a_read_only_file_is_not_replaced),
        FILE_CASE(what_is_no_regular_file_is_refused),
        FILE_CASE(an_empty_file_is_corrupt),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
