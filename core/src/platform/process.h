/* What scal asks about the process that it runs in. */
#ifndef SCAL_PLATFORM_PROCESS_H
#define SCAL_PLATFORM_PROCESS_H

#include <stdint.h>

/* A number that is hard to guess. Where the system has none to give, it is made from the time and
 * from the address `salt`. */
uint64_t system_random(const void *salt);

/* The value of an environment variable, or NULL. */
const char *system_variable(const char *name);

#endif
