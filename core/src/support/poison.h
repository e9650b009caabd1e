/* Tells a memory checker which bytes of an arena's or a pool's chunks are handed out, so that it
 * can report a use of the others.
 *
 * The checker is AddressSanitizer or Valgrind, and is found at run time: an ordinary build of scal
 * serves a host that has one. The quickest paths of arenas and pools mark nothing, and are turned
 * off when there is a checker (see `bump_limit` and `small_limit` in resources/resource.h). */
#ifndef SCAL_POISON_H
#define SCAL_POISON_H

#include "support/support.h"

#include <stdatomic.h>

#if defined(__SANITIZE_ADDRESS__)
#define SCAL_POISONS 1
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define SCAL_POISONS 1
#endif
#endif

extern atomic_bool poison_has_checker;

/* Looks for a checker. It must run before the first resource is used. */
void poison_start(void);

COLD void poison_mark(const void *address, size_t size, bool is_usable);

static inline bool poison_is_on(void) {
    return UNLIKELY(atomic_load_explicit(&poison_has_checker, memory_order_relaxed));
}

/* The bytes to leave unused after each block, so that an overrun does not land in the next one.
 * scal's own sanitizer build leaves none: its tests must see the layout that a release has. */
static inline size_t poison_margin(void) {
#ifdef SCAL_POISONS
    return 0;
#else
    return poison_is_on() ? 8 : 0;
#endif
}

#define POISON(address, size) (poison_is_on() ? poison_mark(address, size, false) : (void)0)
#define UNPOISON(address, size) (poison_is_on() ? poison_mark(address, size, true) : (void)0)

#endif
