#include "platform/stack.h"

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

#if defined(__linux__)

#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

static uintptr_t find_lowest_address(void) {
    pthread_attr_t attributes;
    void *lowest = NULL;
    size_t size = 0;
    if (pthread_getattr_np(pthread_self(), &attributes) == 0) {
        (void)pthread_attr_getstack(&attributes, &lowest, &size);
        (void)pthread_attr_destroy(&attributes);
    }
#ifndef __GLIBC__
    /* For the main thread, musl tells only how far the stack has grown so far. */
    struct rlimit limit;
    if (syscall(SYS_gettid) == getpid() && getrlimit(RLIMIT_STACK, &limit) == 0) {
        uintptr_t highest = (uintptr_t)lowest + size;
        return limit.rlim_cur < highest ? highest - (uintptr_t)limit.rlim_cur : 0;
    }
#endif
    return (uintptr_t)lowest;
}

#elif defined(__APPLE__)

static uintptr_t find_lowest_address(void) {
    pthread_t self = pthread_self();
    return (uintptr_t)pthread_get_stackaddr_np(self) - pthread_get_stacksize_np(self);
}

#elif defined(__FreeBSD__)

#include <pthread_np.h>

static uintptr_t find_lowest_address(void) {
    pthread_attr_t attributes;
    void *lowest = NULL;
    size_t size = 0;
    if (pthread_attr_init(&attributes) == 0) {
        if (pthread_attr_get_np(pthread_self(), &attributes) == 0) {
            (void)pthread_attr_getstack(&attributes, &lowest, &size);
        }
        (void)pthread_attr_destroy(&attributes);
    }
    return (uintptr_t)lowest;
}

#else

static uintptr_t find_lowest_address(void) { return 0; }

#endif

size_t system_stack_left(void) {
    /* Asking can be slow: for the main thread, glibc reads a file. */
    static _Thread_local struct {
        bool was_asked;
        uintptr_t lowest;
    } stack;
    if (!stack.was_asked) {
        stack.was_asked = true;
        stack.lowest = find_lowest_address();
    }
    /* Not the address of a local variable, which ASan may keep elsewhere. Below `lowest`, on some
     * other stack, the difference wraps around. */
    return (uintptr_t)__builtin_frame_address(0) - stack.lowest;
}
