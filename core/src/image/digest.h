/* The hashes that are part of the format. A live container's may change; these never do. */
#ifndef SCAL_IMAGE_DIGEST_H
#define SCAL_IMAGE_DIGEST_H

#include "image/format.h"

uint64_t digest_header(const struct image_header *header);

/* Of the bytes that follow `header`, up to its `size`. */
uint64_t digest_body(const struct image_header *header);

uint64_t digest_word(uint64_t word, uint64_t seed);

/* Equal for keys that are equal by value; for any two others, different under most seeds. */
scal_status digest_key(const scal_value *key, uint64_t seed, uint64_t *hash);

#endif
