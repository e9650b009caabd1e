/* Tells AddressSanitizer which bytes of a chunk are handed out. Free in other builds. */
#ifndef SCAL_POISON_H
#define SCAL_POISON_H

#include <stddef.h>

#if defined(__SANITIZE_ADDRESS__)
#define SCAL_POISONS 1
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define SCAL_POISONS 1
#endif
#endif

#ifdef SCAL_POISONS
#include <sanitizer/asan_interface.h>
#define POISON(address, size) __asan_poison_memory_region(address, size)
#define UNPOISON(address, size) __asan_unpoison_memory_region(address, size)
#else
#define POISON(address, size) ((void)(address), (void)(size))
#define UNPOISON(address, size) ((void)(address), (void)(size))
#endif

#endif
