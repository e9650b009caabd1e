/* What the headers offer a C host: the version, a writer for a stream, and checks of its calls. */
#include "support/states.h"

#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

TEST(the_version_macros_agree_with_the_library) {
    char joined[32];
    (void)snprintf(joined, sizeof joined, "%d.%d.%d", SCAL_VERSION_NUMBER / 10000,
                   SCAL_VERSION_NUMBER / 100 % 100, SCAL_VERSION_NUMBER % 100);
    assert_string_equal(joined, SCAL_VERSION_STRING);
    assert_string_equal(scal_version(), SCAL_VERSION_STRING);
}

TEST(a_file_writer_writes_or_says_that_it_cannot) {
    const scal_container *text = make(HEAP, SCAL_STRING, TEXT("some text"));
    char buffer[32] = "";
    FILE *file = fmemopen(buffer, sizeof buffer, "w");
    scal_writer writer = scal_file_writer(file);
    assert_ok(scal_describe(text, &writer));
    assert_int_equal(fclose(file), 0);
    assert_string_equal(buffer, "some text");

    file = fmemopen(buffer, sizeof buffer, "r");
    writer = scal_file_writer(file);
    assert_refused(scal_describe(text, &writer), SCAL_FILE_ERROR, "cannot write");
    assert_int_equal(fclose(file), 0);
}

TEST(a_const_object_can_be_stored) {
    static const scal_type type = {.size = sizeof(int)};
    static const int constant = 7;
    const scal_container *list = make(HEAP, SCAL_VECTOR, LIST(scal_object(&type, &constant)));
    assert_int_equal(*(const int *)value_of(list, INT(1)).as.object.address, 7);
}

#ifdef SCAL_CHECKING
TEST(releasing_a_borrowed_handle_stops_the_program) {
    const scal_container *parent = make_from(HEAP, LIST(LIST(INT(1))));
    (void)hold(parent, INT(1)); /* so that the count of holds gives nothing away */
    scal_container borrowed = value_of(parent, INT(1)).as.container;
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    pid_t child = fork();
    if (child == 0) {
        dup2(ends[1], STDERR_FILENO);
        scal_release(&borrowed);
        _exit(0);
    }
    close(ends[1]);
    int status = 0;
    char message[1024] = "";
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGABRT);
    assert_true(read(ends[0], message, sizeof message - 1) > 0);
    assert_non_null(strstr(message, "borrowed from a parent"));
    close(ends[0]);
}
#endif

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(the_version_macros_agree_with_the_library),
        CASE(a_file_writer_writes_or_says_that_it_cannot),
        CASE(a_const_object_can_be_stored),
#ifdef SCAL_CHECKING
        CASE(releasing_a_borrowed_handle_stops_the_program),
#endif
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
