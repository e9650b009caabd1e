#include "platform/process.h"

#include <stdlib.h>
#include <time.h>
#include <unistd.h>

/* The other systems declare getentropy() in unistd.h, and some lack this header. */
#ifdef __APPLE__
#include <sys/random.h>
#endif

uint64_t system_random(const void *salt) {
    uint64_t number = 0;
    if (getentropy(&number, sizeof number) != 0) {
        number = (uintptr_t)salt * UINT64_C(0x9E3779B97F4A7C15) + (uint64_t)time(NULL);
    }
    return number;
}

const char *system_variable(const char *name) { return getenv(name); }
