#include "support/poison.h"

#ifdef __has_include
#if __has_include(<valgrind/memcheck.h>)
#include <valgrind/memcheck.h>
#define KNOWS_VALGRIND
#endif
#endif

#if defined(HAS_GNU_C) && (defined(SCAL_POISONS) || defined(__ELF__))
#define KNOWS_ADDRESS_SANITIZER
/* Weak, so that they are NULL in a process without the sanitizer's runtime. */
__attribute__((weak, visibility("default"))) void
sanitizer_poison(const volatile void *address, size_t size) __asm__("__asan_poison_memory_region");
__attribute__((weak, visibility("default"))) void
sanitizer_unpoison(const volatile void *address,
                   size_t size) __asm__("__asan_unpoison_memory_region");
#endif

atomic_bool poison_has_checker;

void poison_start(void) {
    bool is_found = false;
#ifdef KNOWS_ADDRESS_SANITIZER
    is_found = sanitizer_poison != NULL;
#endif
#ifdef KNOWS_VALGRIND
    /* Of Valgrind's tools only Memcheck answers this, so a profiler sees the usual paths. */
    char bits = 0;
    is_found = is_found || VALGRIND_GET_VBITS(&is_found, &bits, 1) != 0;
#endif
    atomic_store_explicit(&poison_has_checker, is_found, memory_order_relaxed);
}

void poison_mark(const void *address, size_t size, bool is_usable) {
    (void)address, (void)size, (void)is_usable;
#ifdef KNOWS_ADDRESS_SANITIZER
    if (sanitizer_poison != NULL) {
        (is_usable ? sanitizer_unpoison : sanitizer_poison)(address, size);
    }
#endif
#ifdef KNOWS_VALGRIND
    /* Defined, since the bytes may hold a header or the contents of a block that grows. */
    (void)(is_usable ? VALGRIND_MAKE_MEM_DEFINED(address, size)
                     : VALGRIND_MAKE_MEM_NOACCESS(address, size));
#endif
}
