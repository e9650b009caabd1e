/* Tight loops over packed data, which need not be aligned. `count` is not 0. Every instruction set
 * gives the same results, bit for bit. */
#ifndef SCAL_KERNELS_H
#define SCAL_KERNELS_H

#include "scal/container.h"

struct kernels {
    /* Floats are added in several interleaved sums, so the rounding is not that of a plain loop. */
    scal_value (*sum)(const void *data, scal_packing packing, size_t count);
    /* The least, or the greatest; of equals, the first. NaNs count only if all are NaN. */
    scal_value (*extreme)(const void *data, scal_packing packing, size_t count, bool greatest);
    size_t (*count_bits)(const void *words, size_t count);
};

/* For any processor that the library was compiled for. */
extern const struct kernels portable_kernels;

/* The fastest that this processor can run. */
const struct kernels *best_kernels(void);

static inline size_t count_set_bits(const uint64_t *words, size_t count) {
    return best_kernels()->count_bits(words, count);
}

#endif
