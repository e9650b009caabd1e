/* Tight loops over packed data. `count` is not 0. */
#ifndef SCAL_KERNELS_H
#define SCAL_KERNELS_H

#include "scal/container.h"

scal_value packed_sum(const void *data, scal_packing packing, size_t count);

/* The least, or the greatest. NaNs count only if all are NaN. */
scal_value packed_extreme(const void *data, scal_packing packing, size_t count, bool greatest);

size_t count_set_bits(const uint64_t *words, size_t count);

#endif
