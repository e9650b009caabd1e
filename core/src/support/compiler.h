/* What scal takes from the compiler beyond C11. Each thing has a way in plain C, with the same
 * results. Defining SCAL_PORTABLE chooses that way everywhere, as one target of ./dev cross does.
 * Code that has a GNU way of its own puts it under HAS_GNU_C. */
#ifndef SCAL_COMPILER_H
#define SCAL_COMPILER_H

#if defined(__GNUC__) && !defined(SCAL_PORTABLE)
#define HAS_GNU_C
#endif

/* Every machine that runs Windows is little-endian. */
#if defined(__BYTE_ORDER__)
#define IS_LITTLE_ENDIAN (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__)
#elif defined(_WIN32)
#define IS_LITTLE_ENDIAN 1
#elif !defined(IS_LITTLE_ENDIAN)
#error "Define IS_LITTLE_ENDIAN as 1 or 0: this compiler does not tell."
#endif

#ifdef HAS_GNU_C
#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define NOINLINE __attribute__((noinline))
#define COLD __attribute__((cold, noinline))
/* Inlines all that a function calls but for NOINLINE and COLD, across files in a release build. */
#define FLATTEN __attribute__((flatten))
#define UNREACHABLE() __builtin_unreachable()
#else
#include <stdlib.h>
#define LIKELY(condition) (!!(condition))
#define UNLIKELY(condition) (!!(condition))
#ifdef _MSC_VER
#define NOINLINE __declspec(noinline)
#else
#define NOINLINE
#endif
#define COLD NOINLINE
#define FLATTEN
#define UNREACHABLE() abort()
#endif

#if defined(HAS_GNU_C) && defined(__OPTIMIZE__)
#define ALWAYS_INLINE inline __attribute__((always_inline))
#else
/* Without optimization, one copy of each function serves debuggers and coverage best. */
#define ALWAYS_INLINE inline
#endif

#endif
