#include "cmocka.h"

#include <setjmp.h>

enum outcome { PASSED, FAILED, SKIPPED };

static jmp_buf escape;

void harness_fail(const char *file, int line) {
    print_error("  at %s:%d\n", file, line);
    longjmp(escape, FAILED);
}

void harness_skip(void) { longjmp(escape, SKIPPED); }

bool harness_same(const void *left, const void *right, size_t size) {
    return size == 0 || memcmp(left, right, size) == 0;
}

void harness_check(bool holds, const char *claim, const char *file, int line) {
    if (!holds) {
        print_error("false: %s\n", claim);
        harness_fail(file, line);
    }
}

void harness_check_equal(uintmax_t left, uintmax_t right, const char *file, int line) {
    if (left != right) {
        print_error("%jd is not %jd\n", (intmax_t)left, (intmax_t)right);
        harness_fail(file, line);
    }
}

void harness_check_range(uintmax_t value, uintmax_t least, uintmax_t most, const char *file,
                         int line) {
    if (value < least || value > most) {
        print_error("%ju is not from %ju to %ju\n", value, least, most);
        harness_fail(file, line);
    }
}

void harness_check_text(const char *left, const char *right, const char *file, int line) {
    if (strcmp(left, right) != 0) {
        print_error("\"%s\" is not \"%s\"\n", left, right);
        harness_fail(file, line);
    }
}

/* Runs a fixture, or else a test. */
static enum outcome attempt(int (*fixture)(void **), void (*test)(void **), void **state) {
    switch (setjmp(escape)) {
    case FAILED: return FAILED;
    case SKIPPED: return SKIPPED;
    default: break;
    }
    if (test != NULL) {
        test(state);
    }
    return fixture == NULL || fixture(state) == 0 ? PASSED : FAILED;
}

static enum outcome run_one(const struct CMUnitTest *test) {
    void *state = test->initial_state;
    enum outcome outcome = attempt(test->setup_func, NULL, &state);
    if (outcome != PASSED) {
        return outcome;
    }
    outcome = attempt(NULL, test->test_func, &state);
    return attempt(test->teardown_func, NULL, &state) == FAILED ? FAILED : outcome;
}

/* LEFT_OUT_CASES names the tests that this platform does not run, each between two spaces. */
static bool is_left_out(const struct CMUnitTest *test) {
    char word[200];
    (void)snprintf(word, sizeof word, " %s ", test->name);
    return strstr(LEFT_OUT_CASES, word) != NULL;
}

int harness_run(const struct CMUnitTest *tests, size_t count) {
    int failures = 0;
    size_t runs = 0;
    for (const struct CMUnitTest *test = tests; test != tests + count; test++) {
        if (is_left_out(test)) {
            continue;
        }
        (void)fflush(NULL); /* a test may fork, or crash */
        enum outcome outcome = run_one(test);
        failures += outcome == FAILED;
        printf("%s %zu - %s%s\n", outcome == FAILED ? "not ok" : "ok", ++runs, test->name,
               outcome == SKIPPED ? " # SKIP" : "");
    }
    printf("1..%zu\n", runs);
    return failures;
}
