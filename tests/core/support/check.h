/* Assertions about statuses and contents, and short ways to write values. */
#ifndef SCAL_TEST_CHECK_H
#define SCAL_TEST_CHECK_H

#include "scal/scal.h"

#include <setjmp.h>
#include <stdarg.h>

SCAL_BEGIN_DECLARATIONS

#include <cmocka.h>

#define LENGTH(array) (sizeof(array) / sizeof((array)[0]))

#define INT(integer) scal_integer((int64_t)(integer))
#define TEXT(text) scal_text(text)
#define GIVE(container) scal_give(scal_nested(container))
#define VALUES(...) ((const scal_value[]){__VA_ARGS__})
#define LIST(...) scal_list(VALUES(__VA_ARGS__), LENGTH(VALUES(__VA_ARGS__)))
#define FIELDS(...) scal_fields(VALUES(__VA_ARGS__), LENGTH(VALUES(__VA_ARGS__)) / 2)
#define EMPTY scal_list(NULL, 0)

/* Too long to lie inside an element, so storing it allocates. */
#define LONG_TEXT "a string that needs a block"

#define assert_ok(call) check_status(call, SCAL_OK, "", __FILE__, __LINE__)

/* The call fails with `status`, and its message contains `fragment`. */
#define assert_refused(call, status, fragment)                                                     \
    check_status(call, status, fragment, __FILE__, __LINE__)

#define assert_shows(value, text) check_text(show(value), text, __FILE__, __LINE__)
#define assert_holds(container, text) assert_shows(scal_nested(container), text)

void check_status(scal_status actual, scal_status expected, const char *fragment, const char *file,
                  int line);
void check_text(const char *actual, const char *expected, const char *file, int line);

/* All of a value as text: [1 2] for a sequence or an adaptor, {a b} for a set, {a=1 b=2} for a map,
 * <7> for a parcel, and ? for a container that has ended. Good until the next call. */
const char *show(scal_value value);

/* A writer that starts afresh; written() is what it has received. */
const scal_writer *capture(void);
const char *written(void);

/* These assert that the call they stand for succeeds. */
size_t size_of(const scal_container *container);
scal_kind kind_of(const scal_container *container);
scal_resource *resource_of(const scal_container *container);
scal_allocator *allocator_of(const scal_container *container);
scal_value value_of(const scal_container *container, scal_value key);
scal_stats stats_of(scal_resource *resource);
scal_faults faults_of(scal_resource *tracker);
bool are_equal(const scal_container *left, const scal_container *right);

/* The same numbers on every run: the next of the series that `seed` is in, below `bound`. */
size_t random_below(uint64_t *seed, size_t bound);

SCAL_END_DECLARATIONS

#endif
