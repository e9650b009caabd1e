/* Small tools that every layer uses. */
#ifndef SCAL_SUPPORT_H
#define SCAL_SUPPORT_H

#include "scal/status.h"
#include "support/compiler.h"

/* States an invariant. A checking build stops if it is false; any other does not even evaluate it.
 */
#ifdef SCAL_CHECKING
#undef NDEBUG
#include <assert.h>
#define ASSERT(condition) assert(condition)
#else
#define ASSERT(condition) ((void)sizeof(!(condition)))
#endif

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define CONTAINER_OF(pointer, type, member)                                                        \
    ((type *)(void *)((char *)(pointer)-offsetof(type, member)))

/* Returns from the calling function if `call` fails. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        scal_status tried = (call);                                                                \
        if (UNLIKELY(tried != SCAL_OK)) {                                                          \
            return tried;                                                                          \
        }                                                                                          \
    } while (0)

/* Sets the error message and yields `status`, in a way that compilers and analyzers can follow. */
#define FAIL(status, ...) (error_set(__VA_ARGS__), (scal_status)(status))

/* No request is larger, so that adding a header or padding to one cannot overflow. */
#define MAX_REQUEST (SIZE_MAX >> 2)

COLD void error_set(const char *format, ...) SCAL_PRINTF(1, 2);

/* Marks the message just set as one that freeing memory elsewhere could have avoided. */
COLD void error_mark_shortage(void);

static inline size_t size_min(size_t left, size_t right) { return left < right ? left : right; }
static inline size_t size_max(size_t left, size_t right) { return left > right ? left : right; }

static inline size_t round_up(size_t size, size_t alignment) {
    return (size + alignment - 1) & ~(alignment - 1);
}

static inline size_t round_down(size_t size, size_t alignment) { return size & ~(alignment - 1); }

/* How many bytes lie between `address` and the next multiple of `alignment`. */
static inline size_t padding_for(const void *address, size_t alignment) {
    return (size_t)(0 - (uintptr_t)address) & (alignment - 1);
}

static inline bool is_power_of_two(size_t size) { return size != 0 && (size & (size - 1)) == 0; }

/* A product too large to allocate comes back as SIZE_MAX, which every resource refuses. */
static inline size_t size_product(size_t count, size_t width) {
#ifdef HAS_GNU_C
    size_t bytes = 0;
    return __builtin_mul_overflow(count, width, &bytes) ? SIZE_MAX : bytes;
#else
    return width != 0 && count > SIZE_MAX / width ? SIZE_MAX : count * width;
#endif
}

static inline scal_status write_bytes(const scal_writer *writer, const char *bytes, size_t length) {
    return length == 0 ? SCAL_OK : writer->write(writer->context, bytes, length);
}

#endif
