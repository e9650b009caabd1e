/* GetCurrentThreadStackLimits() came with Windows 8. */
#if !defined(_WIN32_WINNT) || _WIN32_WINNT < 0x0602
#undef _WIN32_WINNT
#define _WIN32_WINNT 0x0602
#endif

#include "platform/stack.h"

#include <stdint.h>
#include <windows.h>

/* At the end of a stack lie its guard pages, and what is kept for handling an overflow. */
enum { UNUSABLE_BYTES = 24 << 10 };

/* Nothing is remembered, since a thread may change fibers. */
size_t system_stack_left(void) {
    ULONG_PTR lowest = 0;
    ULONG_PTR highest = 0;
    GetCurrentThreadStackLimits(&lowest, &highest);
    size_t left = (uintptr_t)&lowest - lowest;
    return left > UNUSABLE_BYTES ? left - UNUSABLE_BYTES : 0;
}
