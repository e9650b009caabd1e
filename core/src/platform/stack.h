/* How much of the running thread's stack is still free. */
#ifndef SCAL_PLATFORM_STACK_H
#define SCAL_PLATFORM_STACK_H

#include <stddef.h>

/* The bytes below the caller's frame. Where that is not known, as on a stack that a library of
 * coroutines has made, the result is more than any operation needs. */
size_t system_stack_left(void);

#endif
