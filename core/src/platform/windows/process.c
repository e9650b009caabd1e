#include "platform/process.h"

#include "platform/windows/system.h"

#include <bcrypt.h>
#include <stdlib.h>

uint64_t system_random(const void *salt) {
    uint64_t number = 0;
    if (BCryptGenRandom(NULL, (UCHAR *)&number, sizeof number, BCRYPT_USE_SYSTEM_PREFERRED_RNG) !=
        0) {
        number = (uintptr_t)salt * UINT64_C(0x9E3779B97F4A7C15) + GetTickCount64();
    }
    return number;
}

const char *system_variable(const char *name) { return getenv(name); }
