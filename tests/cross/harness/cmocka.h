/* A stand-in for the part of cmocka that scal's tests use, for platforms that lack it. It prints
 * TAP. Unlike cmocka it catches no signal, so a crash ends the program. */
#ifndef SCAL_TEST_CMOCKA_H
#define SCAL_TEST_CMOCKA_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct CMUnitTest {
    const char *name;
    void (*test_func)(void **state);
    int (*setup_func)(void **state);
    int (*teardown_func)(void **state);
    void *initial_state;
};

#define cmocka_unit_test(test)                                                                     \
    { #test, test, NULL, NULL, NULL }
#define cmocka_unit_test_prestate(test, state)                                                     \
    { #test, test, NULL, NULL, state }
#define cmocka_unit_test_setup_teardown(test, setup, teardown)                                     \
    { #test, test, setup, teardown, NULL }

/* No test has fixtures for its whole group. */
#define cmocka_run_group_tests(tests, setup, teardown)                                             \
    harness_run(tests, sizeof(tests) / sizeof((tests)[0]))

#define HERE_IN_TEST __FILE__, __LINE__

#define assert_true(value) harness_check((value) ? true : false, #value, HERE_IN_TEST)
#define assert_false(value) assert_true(!(value))
#define assert_null(pointer) assert_true((pointer) == NULL)
#define assert_non_null(pointer) assert_true((pointer) != NULL)
#define assert_ptr_equal(left, right) assert_true((uintptr_t)(left) == (uintptr_t)(right))
#define assert_ptr_not_equal(left, right) assert_true((uintptr_t)(left) != (uintptr_t)(right))
#define assert_int_not_equal(left, right) assert_true((uintmax_t)(left) != (uintmax_t)(right))
#define assert_string_not_equal(left, right) assert_true(strcmp(left, right) != 0)
#define assert_memory_equal(left, right, size) assert_true(harness_same(left, right, size))
#define assert_memory_not_equal(left, right, size) assert_false(harness_same(left, right, size))
#define assert_int_equal(left, right)                                                              \
    harness_check_equal((uintmax_t)(left), (uintmax_t)(right), HERE_IN_TEST)
#define assert_in_range(value, least, most)                                                        \
    harness_check_range((uintmax_t)(value), (uintmax_t)(least), (uintmax_t)(most), HERE_IN_TEST)
#define assert_string_equal(left, right) harness_check_text(left, right, HERE_IN_TEST)

#define test_realloc realloc
#define test_free free

#define print_message(...) ((void)fprintf(stderr, __VA_ARGS__))
#define print_error print_message
#define fail() harness_fail(HERE_IN_TEST)
#define fail_msg(...) (print_error(__VA_ARGS__), print_error("\n"), fail())
#define skip() harness_skip()
/* cmocka's own functions, which tests/core/support calls with its caller's place. */
#define _fail harness_fail                      // NOLINT: cmocka's name
#define _assert_string_equal harness_check_text // NOLINT: cmocka's name

/* Returns the number of tests that failed. */
int harness_run(const struct CMUnitTest *tests, size_t count);

_Noreturn void harness_fail(const char *file, int line);
_Noreturn void harness_skip(void);
bool harness_same(const void *left, const void *right, size_t size);
void harness_check(bool holds, const char *claim, const char *file, int line);
void harness_check_equal(uintmax_t left, uintmax_t right, const char *file, int line);
void harness_check_range(uintmax_t value, uintmax_t least, uintmax_t most, const char *file,
                         int line);
void harness_check_text(const char *left, const char *right, const char *file, int line);

#endif
