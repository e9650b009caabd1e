/* Equality by value, and the hash that agrees with it. Neither runs a container's callbacks. */
#ifndef SCAL_EQUALITY_H
#define SCAL_EQUALITY_H

#include "scal/value.h"

scal_status values_equal(const scal_value *left, const scal_value *right, bool *equal);

scal_status value_hash(const scal_value *value, uint64_t seed, uint64_t *hash);

uint64_t hash_word(uint64_t word, uint64_t seed);

#endif
