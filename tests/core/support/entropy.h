/* Makes scal's hash seeds repeat from run to run. scal draws each heap's seed from getentropy(),
 * and a program that links entropy.c has its own, so the library needs no switch for tests. The
 * variable SCAL_SEED chooses another series. */
#ifndef SCAL_TEST_ENTROPY_H
#define SCAL_TEST_ENTROPY_H

#include <stdint.h>

/* SCAL_SEED, or 1. */
uint64_t entropy_seed(void);

/* Starts the series again, so that a test has the same seeds whatever ran before it. */
void entropy_restart(void);

#endif
