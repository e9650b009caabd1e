/* Hints to the compiler and the processor. None changes a result. */
#ifndef SCAL_HINTS_H
#define SCAL_HINTS_H

#include "support/support.h"

#ifdef HAS_GNU_C

/* Asks for a conditional move in place of a branch. */
#define UNPREDICTABLE(condition) __builtin_expect_with_probability(condition, 1, 0.5)

/* Keeps the compiler from moving the work for `variable` into a branch, which would undo that. */
#define COMPUTE_HERE(variable) __asm__("" : "+r"(variable))

/* These start loading a line that is about to be read, or written to. */
#define PREFETCH(address) __builtin_prefetch(address)
#define PREFETCH_TO_WRITE(address) __builtin_prefetch(address, 1)

#else
#define UNPREDICTABLE(condition) (condition)
#define COMPUTE_HERE(variable) ((void)0)
#define PREFETCH(address) ((void)(address))
#define PREFETCH_TO_WRITE(address) ((void)(address))
#endif

/* Starts loading `size` bytes, which need not all exist; but each unmapped line costs a walk of
 * the page tables. */
static ALWAYS_INLINE void prefetch_bytes(const void *start, size_t size) {
    const size_t cache_line = 64;
    for (size_t offset = 0; offset <= size; offset += cache_line) {
        PREFETCH((const void *)((uintptr_t)start + offset));
    }
}

#endif
