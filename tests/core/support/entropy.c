#include "support/entropy.h"

#include <stdatomic.h>
#include <stdlib.h>

#ifndef _WIN32
#include <unistd.h>
#endif

/* A fuzzer must treat an input alike however many came before it, so its series stands still. */
#ifdef ENTROPY_STANDS_STILL
enum { STRIDE = 0 };
#else
enum { STRIDE = 1 };
#endif

static atomic_uint draws;

uint64_t entropy_seed(void) {
    const char *text = getenv("SCAL_SEED");
    return text != NULL ? strtoull(text, NULL, 10) : 1;
}

void entropy_restart(void) { atomic_store(&draws, 0); }

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): libc's names are reserved
int getentropy(void *buffer, size_t length) {
    uint64_t state = entropy_seed() << 32 | atomic_fetch_add(&draws, STRIDE);
    for (size_t index = 0; index < length; index++) {
        state = (state ^ state >> 29) * UINT64_C(0x9E3779B97F4A7C15) + 1;
        ((unsigned char *)buffer)[index] = (unsigned char)(state >> 56);
    }
    return 0;
}

#ifdef _WIN32
long __stdcall BCryptGenRandom(void *algorithm, unsigned char *buffer, unsigned long length,
                               unsigned long flags) {
    (void)algorithm, (void)flags;
    return getentropy(buffer, length);
}
#endif
