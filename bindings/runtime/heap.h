/* The two heaps of a runtime, which get their memory from the Lua state's own allocator. */
#ifndef SCAL_RUNTIME_HEAP_H
#define SCAL_RUNTIME_HEAP_H

#include "runtime/runtime.h"

/* Sets `heap` and `metadata`. Even after a failure, heaps_close() must follow. */
scal_status heaps_open(struct runtime *runtime);

/* Releases both. A host may keep `heap` for longer, so it no longer looks at the state. */
void heaps_close(struct runtime *runtime);

#endif
