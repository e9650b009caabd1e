/* The hashes that are part of the format. A live container's may change; these never do. */
#ifndef SCAL_IMAGE_DIGEST_H
#define SCAL_IMAGE_DIGEST_H

#include "image/format.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

_Static_assert(XXH_VERSION_NUMBER >= 800, "XXH3 gives its final values from xxHash 0.8 on");

/* Keeps apart values of different types that have the same bytes. */
enum domain { DOMAIN_INTEGER, DOMAIN_STRING, DOMAIN_FLOAT, DOMAIN_CONSTANT, DOMAIN_CONTAINER };

static inline uint64_t seed_for(enum domain domain, uint64_t seed) {
    return seed + domain * UINT64_C(0x9E3779B97F4A7C15);
}

uint64_t digest_header(const struct image_header *header);

/* Of the bytes that follow `header`, up to its `size`. */
uint64_t digest_body(const struct image_header *header);

static ALWAYS_INLINE uint64_t digest_word(uint64_t word, uint64_t seed) {
    return XXH3_64bits_withSeed(&word, sizeof word, seed);
}

static ALWAYS_INLINE uint64_t digest_integer(int64_t integer, uint64_t seed) {
    return digest_word((uint64_t)integer, seed_for(DOMAIN_INTEGER, seed));
}

uint64_t digest_string(scal_string text, uint64_t seed);

scal_status digest_rare_key(const scal_value *key, uint64_t seed, uint64_t *hash);

/* Equal for keys that are equal by value; for any two others, different under most seeds. */
static inline scal_status digest_key(const scal_value *key, uint64_t seed, uint64_t *hash) {
    if (key->type == SCAL_VALUE_INTEGER) {
        *hash = digest_integer(key->as.integer, seed);
    } else if (key->type == SCAL_VALUE_STRING) {
        *hash = digest_string(key->as.string, seed);
    } else {
        return digest_rare_key(key, seed, hash);
    }
    return SCAL_OK;
}

#endif
