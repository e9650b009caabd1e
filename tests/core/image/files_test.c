/* Saving and opening files. Each test runs in an empty directory of its own. */
#include "images.h"
#include "scal/binding.h"

#include <dirent.h>
#include <errno.h>
#include <ftw.h>
#include <grp.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <sys/xattr.h>
#include <unistd.h>

#define FILE_CASE(name) cmocka_unit_test_setup_teardown(name, enter_directory, leave_directory)

static char directory[PATH_MAX];

static int enter_directory(void **state) {
    const char *parent = getenv("TMPDIR");
    (void)snprintf(directory, sizeof directory, "%s/scal-XXXXXX", parent != NULL ? parent : "/tmp");
    assert_non_null(mkdtemp(directory));
    assert_int_equal(chdir(directory), 0);
    return world_begin(state);
}

static int remove_entry(const char *path, const struct stat *file, int type, struct FTW *place) {
    (void)file, (void)type, (void)place;
    return remove(path);
}

static int leave_directory(void **state) {
    assert_int_equal(nftw(directory, remove_entry, 4, FTW_DEPTH | FTW_PHYS), 0);
    return world_end(state);
}

static size_t count_files(void) {
    DIR *listing = opendir(".");
    size_t count = 0;
    while (listing != NULL && readdir(listing) != NULL) {
        count++;
    }
    assert_true(listing != NULL && closedir(listing) == 0);
    return count - 2;
}

static unsigned mode_of(const char *path) {
    struct stat file;
    assert_int_equal(lstat(path, &file), 0);
    return file.st_mode;
}

/* Each C library has its own words for an error. */
static const char *worded(const char *path, int error) {
    static char message[100];
    (void)snprintf(message, sizeof message, "%s: %s", path, strerror(error));
    return message;
}

/* A vector with `size` times `number`. */
static scal_container *edition(int number, size_t size) {
    scal_container *live = make(HEAP, SCAL_VECTOR, scal_nil());
    assert_ok(scal_resize(live, size, INT(number)));
    return live;
}

static scal_container *open_file(const char *path) {
    scal_container *image = new_handle();
    assert_ok(scal_image_open(world.heap, path, image));
    assert_ok(scal_image_verify(image));
    return image;
}

TEST(a_file_holds_the_bytes_of_the_image) {
    scal_container *gallery = make_gallery();
    assert_ok(scal_image_save(gallery, NULL, "data"));
    assert_same_bytes(read_file("data"), dump(gallery));
    assert_string_equal(stats_of(resource_of(open_file("data"))).name, "data");
    assert_int_equal(count_files(), 1);
}

TEST(those_who_have_the_old_file_keep_reading_it) {
    assert_ok(scal_image_save(edition(1, 9000), NULL, "data"));
    scal_container *old = open_file("data");
    assert_ok(scal_image_save(edition(2, 1), NULL, "data"));
    assert_holds(open_file("data"), "[2]");
    assert_true(are_equal(old, edition(1, 9000)));
    assert_ok(scal_image_save(old, NULL, "data"));
    assert_true(are_equal(old, open_file("data")));
}

static int status_of_child(pid_t child) {
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    return status;
}

TEST(a_reader_sees_a_whole_file_while_others_save) {
    scal_container *editions[] = {edition(0, 5000), edition(1, 7000)};
    pid_t writers[2];
    assert_ok(scal_image_save(editions[0], NULL, "data"));
    for (size_t index = 0; index < LENGTH(writers); index++) {
        writers[index] = fork();
        for (int round = 0; writers[index] == 0; round++) {
            scal_status status = scal_image_save(editions[round % 2], NULL, "data");
            if (status != SCAL_OK || round == 20) {
                _exit((int)status);
            }
        }
    }
    for (int round = 0; round < 100; round++) {
        scal_container *image = open_file("data");
        assert_true(are_equal(image, editions[value_of(image, INT(1)).as.integer]));
        scal_release(image);
    }
    assert_int_equal(status_of_child(writers[0]) | status_of_child(writers[1]), 0);
    assert_int_equal(count_files(), 1);
}

static rlim_t set_limit(int which, rlim_t limit) {
    struct rlimit limits;
    assert_int_equal(getrlimit(which, &limits), 0);
    rlim_t old = limits.rlim_cur;
    limits.rlim_cur = limit;
    assert_int_equal(setrlimit(which, &limits), 0);
    return old;
}

TEST(a_full_disk_leaves_the_old_file_and_nothing_else) {
    scal_container *large = edition(2, 9000);
    assert_ok(scal_image_save(edition(1, 1), NULL, "data"));
    assert_true(signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
    rlim_t old = set_limit(RLIMIT_FSIZE, 4096);
    scal_status status = scal_image_save(large, NULL, "data");
    int error = errno;
    (void)set_limit(RLIMIT_FSIZE, old);
    assert_refused(status, SCAL_FILE_ERROR, worded("data", EFBIG));
    assert_int_equal(error, EFBIG);
    assert_holds(open_file("data"), "[1]");
    assert_int_equal(count_files(), 1);
}

static void die(int number) { _exit(number); }

TEST(a_crash_in_the_middle_of_a_save_leaves_the_old_file) {
    scal_container *large = edition(2, 9000);
    assert_ok(scal_image_save(edition(1, 1), NULL, "data"));
    pid_t child = fork();
    if (child == 0) {
        (void)signal(SIGXFSZ, die);
        (void)set_limit(RLIMIT_FSIZE, 4096);
        _exit((int)scal_image_save(large, NULL, "data"));
    }
    int status = status_of_child(child);
    assert_int_equal(WEXITSTATUS(status), SIGXFSZ);
    assert_holds(open_file("data"), "[1]");
}

TEST(a_save_that_cannot_create_a_file_says_why) {
    scal_container *live = edition(1, 1);
    int next = dup(STDERR_FILENO);
    assert_int_equal(close(next), 0);
    rlim_t old = set_limit(RLIMIT_NOFILE, (rlim_t)next + 1);
    scal_status status = scal_image_save(live, NULL, "data");
    (void)set_limit(RLIMIT_NOFILE, old);
    assert_refused(status, SCAL_FILE_ERROR, worded("data", EMFILE));
    assert_refused(scal_image_save(make_from(HEAP, LIST(parcel(1))), NULL, "data"),
                   SCAL_BAD_ARGUMENT, "cannot save");
    assert_int_equal(count_files(), 0);
}

TEST(a_new_file_obeys_the_umask_and_an_old_one_keeps_its_mode) {
    mode_t old = umask(027);
    assert_ok(scal_image_save(edition(1, 1), NULL, "data"));
    assert_int_equal(mode_of("data") & 0777, 0640);
    assert_int_equal(chmod("data", 0604), 0);
    assert_ok(scal_image_save(edition(2, 1), NULL, "data"));
    assert_int_equal(mode_of("data") & 0777, 0604);
    (void)umask(old);
}

TEST(a_symbolic_link_stays) {
    char absolute[PATH_MAX + sizeof "/real"];
    (void)snprintf(absolute, sizeof absolute, "%s/real", directory);
    assert_ok(scal_image_save(edition(1, 1), NULL, absolute));
    assert_int_equal(symlink("real", "link"), 0);
    assert_ok(scal_image_save(edition(2, 1), NULL, "link"));
    assert_true(S_ISLNK(mode_of("link")));
    assert_holds(open_file("real"), "[2]");
}

TEST(a_link_to_nothing_gets_its_target_written) {
    char absolute[PATH_MAX + sizeof "/folder/second"];
    (void)snprintf(absolute, sizeof absolute, "%s/folder/second", directory);
    assert_int_equal(
        mkdir("folder", 0700) | symlink(absolute, "first") | symlink("real", "folder/second"), 0);
    assert_ok(scal_image_save(edition(1, 1), NULL, "first"));
    assert_true(S_ISLNK(mode_of("first")) && S_ISLNK(mode_of("folder/second")));
    assert_holds(open_file("folder/real"), "[1]");
    assert_int_equal(symlink("absent/real", "lost"), 0);
    assert_refused(scal_image_save(edition(1, 1), NULL, "lost"), SCAL_FILE_ERROR, "No such file");
}

enum { NOBODY = 65534, STRANGER = 12345 };

/* Root may do anything, so it takes another identity for a while. Returns errno, or 0. */
static int save_without_privilege(const char *path) {
    scal_container *live = edition(2, 1);
    bool is_root = geteuid() == 0;
    assert_true(!is_root ||
                (setgroups(0, NULL) == 0 && setegid(NOBODY) == 0 && seteuid(NOBODY) == 0));
    int error = scal_image_save(live, NULL, path) == SCAL_OK ? 0 : errno;
    assert_true(!is_root || (seteuid(0) == 0 && setegid(0) == 0));
    return error;
}

TEST(a_file_that_may_not_be_written_is_not_replaced) {
    assert_ok(scal_image_save(edition(1, 1), NULL, "data"));
    assert_int_equal(chmod(".", 0777) | chmod("data", 0444), 0);
    assert_int_equal(save_without_privilege("data"), EACCES);
    assert_holds(open_file("data"), "[1]");
}

TEST(a_directory_need_not_be_readable) {
    assert_int_equal(chmod(".", 0333), 0);
    int error = save_without_privilege("data");
    assert_int_equal(chmod(".", 0700), 0);
    assert_int_equal(error, 0);
    assert_holds(open_file("data"), "[2]");
}

#define ACCESS_LIST "system.posix_acl_access"

/* Linux's form of a list by which a stranger may read and write, and the file's group may not. */
static const struct acl {
    uint32_t version;
    struct {
        uint16_t tag, rights;
        uint32_t id;
    } entries[5];
} acl = {2,
         {{0x01, 6, UINT32_MAX},
          {0x02, 6, STRANGER},
          {0x04, 0, UINT32_MAX},
          {0x10, 6, UINT32_MAX},
          {0x20, 6, UINT32_MAX}}};

/* For what a test needs of the system. Meson would count cmocka's skip() as a failure. */
#define ONLY_IF(condition)                                                                         \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            puts("# not run here, since this is false: " #condition);                              \
            return;                                                                                \
        }                                                                                          \
    } while (0)

static bool set_acl(const char *path, const char *name) {
    return setxattr(path, name, &acl, sizeof acl, 0) == 0;
}

TEST(a_file_keeps_its_access_list) {
    assert_ok(scal_image_save(edition(1, 1), NULL, "data"));
    ONLY_IF(set_acl("data", ACCESS_LIST));
    assert_ok(scal_image_save(edition(2, 1), NULL, "data"));
    struct acl kept;
    assert_int_equal(getxattr("data", ACCESS_LIST, &kept, sizeof kept), sizeof kept);
    assert_memory_equal(&kept, &acl, sizeof acl);
}

TEST(a_file_gains_no_access_list_from_its_directory) {
    assert_ok(scal_image_save(edition(1, 1), NULL, "data"));
    ONLY_IF(set_acl(".", "system.posix_acl_default"));
    assert_ok(scal_image_save(edition(2, 1), NULL, "data"));
    assert_true(getxattr("data", ACCESS_LIST, NULL, 0) < 0);
}

TEST(nobody_gains_access_when_the_group_cannot_be_kept) {
    ONLY_IF(geteuid() == 0);
    assert_ok(scal_image_save(edition(1, 1), NULL, "data"));
    assert_int_equal(chmod(".", 0777) | chmod("data", 0646), 0);
    assert_int_equal(save_without_privilege("data"), 0);
    assert_int_equal(mode_of("data") & 0777, 0604);
    assert_int_equal(chown("data", 0, 0), 0);
    ONLY_IF(set_acl("data", ACCESS_LIST));
    assert_int_equal(save_without_privilege("data"), 0);
    assert_int_equal(mode_of("data") & 0777, 0600);
}

static mode_t unsyncable; /* the type of file for which fsync fails, or 0 */

/* Takes the place of the C library's, also for scal. */
int failing_fsync(int descriptor) __asm__("fsync");

int failing_fsync(int descriptor) {
    struct stat file;
    if (fstat(descriptor, &file) == 0 && (file.st_mode & S_IFMT) == unsyncable) {
        errno = EIO;
        return -1;
    }
    return (int)syscall(SYS_fsync, descriptor);
}

TEST(the_result_says_which_file_is_in_place_when_a_sync_fails) {
    unsyncable = S_IFDIR;
    scal_status replaced = scal_image_save(edition(1, 1), NULL, "data");
    unsyncable = S_IFREG;
    scal_status refused = scal_image_save(edition(2, 1), NULL, "data");
    unsyncable = 0;
    assert_ok(replaced);
    assert_refused(refused, SCAL_FILE_ERROR, worded("data", EIO));
    assert_holds(open_file("data"), "[1]");
}

TEST(a_mapping_counts_in_the_footprint_of_its_home) {
    assert_ok(scal_image_save(edition(1, 90000), NULL, "data"));
    assert_refused(scal_image_open(NULL, "data", new_handle()), SCAL_BAD_ARGUMENT,
                   "needs an upstream");
    size_t before = scal_resource_footprint(world.heap);
    scal_container *image = open_file("data");
    assert_true(scal_resource_footprint(world.heap) > before + stats_of(resource_of(image)).used);
    scal_release(image);
    assert_int_equal(scal_resource_footprint(world.heap), before);
}

static void assert_both_refuse(const char *path, int error, const char *message) {
    scal_container *live = edition(1, 1);
    assert_refused(scal_image_open(world.heap, path, new_handle()), SCAL_FILE_ERROR, message);
    assert_int_equal(errno, error);
    assert_refused(scal_image_save(live, NULL, path), SCAL_FILE_ERROR, message);
    assert_int_equal(errno, error);
}

TEST(what_is_no_regular_file_is_refused_without_waiting) {
    static char long_path[PATH_MAX + 1];
    for (size_t index = 0; index < PATH_MAX; index++) {
        long_path[index] = index % 2 == 0 ? 'a' : '/';
    }
    assert_int_equal(mkdir("folder", 0700) | mkfifo("pipe", 0600) | symlink("loop", "loop"), 0);
    assert_both_refuse("folder", EISDIR, "folder: Is a directory");
    assert_both_refuse("pipe", ENODEV, "pipe: Not a regular file");
    assert_both_refuse("loop", ELOOP, worded("loop", ELOOP));
    assert_both_refuse("absent/data", ENOENT, "absent/data: No such file or directory");
    assert_both_refuse("", ENOENT, "No such file or directory");
    assert_both_refuse(long_path, ENAMETOOLONG, worded("a/a/", ENAMETOOLONG));
    assert_int_equal(count_files(), 3);
}

TEST(a_truncated_or_empty_file_is_corrupt) {
    assert_ok(scal_image_save(edition(1, 9000), NULL, "data"));
    assert_int_equal(truncate("data", 80000), 0);
    assert_refused(scal_image_open(world.heap, "data", new_handle()), SCAL_CORRUPT,
                   "image \"data\" is truncated: it has 80000 bytes");
    assert_int_equal(truncate("data", 0), 0);
    assert_refused(scal_image_open(world.heap, "data", new_handle()), SCAL_CORRUPT,
                   "image \"data\" is empty");
}

TEST(opening_takes_one_allocation_which_may_fail) {
    assert_ok(scal_image_save(edition(1, 9000), NULL, "data"));
    world_fail_after(0, 1);
    assert_refused(scal_image_open(world.heap, "data", new_handle()), SCAL_NO_MEMORY, "");
    world_fail_after(1, SCAL_UNLIMITED);
    assert_shows(value_of(open_file("data"), INT(9000)), "1");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FILE_CASE(a_file_holds_the_bytes_of_the_image),
        FILE_CASE(those_who_have_the_old_file_keep_reading_it),
        FILE_CASE(a_reader_sees_a_whole_file_while_others_save),
        FILE_CASE(a_full_disk_leaves_the_old_file_and_nothing_else),
        FILE_CASE(a_crash_in_the_middle_of_a_save_leaves_the_old_file),
        FILE_CASE(a_save_that_cannot_create_a_file_says_why),
        FILE_CASE(a_new_file_obeys_the_umask_and_an_old_one_keeps_its_mode),
        FILE_CASE(a_symbolic_link_stays),
        FILE_CASE(a_link_to_nothing_gets_its_target_written),
        FILE_CASE(a_file_that_may_not_be_written_is_not_replaced),
        FILE_CASE(a_directory_need_not_be_readable),
        FILE_CASE(a_file_keeps_its_access_list),
        FILE_CASE(a_file_gains_no_access_list_from_its_directory),
        FILE_CASE(nobody_gains_access_when_the_group_cannot_be_kept),
        FILE_CASE(the_result_says_which_file_is_in_place_when_a_sync_fails),
        FILE_CASE(a_mapping_counts_in_the_footprint_of_its_home),
        FILE_CASE(what_is_no_regular_file_is_refused_without_waiting),
        FILE_CASE(a_truncated_or_empty_file_is_corrupt),
        FILE_CASE(opening_takes_one_allocation_which_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
