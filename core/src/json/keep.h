/* Keeping resources in place while a reader or a writer runs: nothing can reset, close or free them
 * between these two. */
#ifndef SCAL_JSON_KEEP_H
#define SCAL_JSON_KEEP_H

#include "allocators/allocator.h"

static inline scal_allocator *allocator_keep(scal_allocator *allocator) {
    allocator_set_busy(allocator, true);
    return scal_allocator_retain(allocator);
}

static inline void allocator_let_go(scal_allocator *allocator) {
    allocator_set_busy(allocator, false);
    scal_allocator_release(allocator);
}

#endif
