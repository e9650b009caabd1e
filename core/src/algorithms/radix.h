/* Sorting by unsigned keys, without comparisons. Nothing here can fail. */
#ifndef SCAL_RADIX_H
#define SCAL_RADIX_H

#include "scal/container.h"

/* A key, and the position of the element that it stands for, in 12 bytes. gcc, clang and MSVC all
 * know this pragma. */
#pragma pack(push, 4)
struct ranked {
    uint64_t key;
    uint32_t position;
};
#pragma pack(pop)

/* Sorts unsigned integers of 1, 2, 4 or 8 bytes, or `struct ranked` stably. `spare` has room for
 * `room` items, at most UINT32_MAX. Integers make do with any room; ranked items need `count`. */
void radix_sort(void *items, size_t count, size_t width, void *spare, size_t room);

/* Reads an integer of `width` bytes, or the key of a `struct ranked`. */
static inline uint64_t radix_key(const void *items, size_t index, size_t width) {
    switch (width) {
    case 1: return ((const uint8_t *)items)[index];
    case 2: return ((const uint16_t *)items)[index];
    case 4: return ((const uint32_t *)items)[index];
    case 8: return ((const uint64_t *)items)[index];
    default: return ((const struct ranked *)items)[index].key;
    }
}

static inline void radix_set_key(void *items, size_t index, size_t width, uint64_t key) {
    switch (width) {
    case 1: ((uint8_t *)items)[index] = (uint8_t)key; break;
    case 2: ((uint16_t *)items)[index] = (uint16_t)key; break;
    case 4: ((uint32_t *)items)[index] = (uint32_t)key; break;
    default: ((uint64_t *)items)[index] = key; break;
    }
}

/* Flips the other bits of a negative float, so that its bits rise as a signed integer's do; doing
 * it twice undoes it. `sign` is the highest bit of the type; 0 leaves the bits as they are. */
static inline uint64_t radix_straighten(uint64_t bits, uint64_t sign) {
    return bits ^ ((bits & sign) - ((bits & sign) != 0));
}

#endif
