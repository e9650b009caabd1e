/* A slab: one block that holds many long strings, and goes with the last of them. The slot of such
 * a string has its offset in the bytes before the tag. */
#ifndef SCAL_SLAB_H
#define SCAL_SLAB_H

#include "values/slot.h"

enum { SLAB_SIZE = 4 << 10, SLAB_STRING_MAX = 128, OFFSET_SHIFT = 8 };

struct slab {
    uint32_t references; /* its strings, and whoever is still filling it */
    uint32_t used;
};

static inline void slab_release(struct slab *slab, scal_resource *resource) {
    if (slab != NULL && --slab->references == 0) {
        resource_free(resource, slab, SLAB_SIZE);
    }
}

/* The slab of a long string; NULL if it has a block of its own. */
static inline struct slab *slab_holding(const struct slot *slot) {
    size_t offset = (uint16_t)(slot->tail >> OFFSET_SHIFT);
    return offset != 0 ? (struct slab *)(void *)((char *)slot_address(slot) - offset) : NULL;
}

/* As slot_of_string(), for a long one of at most SLAB_STRING_MAX bytes. `filling` is NULL at first,
 * and the caller releases it at last. */
static inline scal_status slot_in_slab(struct slab **filling, scal_resource *resource,
                                       scal_string string, struct slot *slot) {
    uint32_t size = (uint32_t)round_up(long_string_size(string.length), WORD_ALIGNMENT);
    struct slab *slab = *filling;
    if (UNLIKELY(slab == NULL || size > SLAB_SIZE - slab->used)) {
        slab = resource_allocate(resource, SLAB_SIZE);
        if (slab == NULL) {
            return slot_of_string(resource, string, slot);
        }
        *slab = (struct slab){.references = 1, .used = sizeof *slab};
        slab_release(*filling, resource);
        *filling = slab;
    }
    *slot = slot_of_long_string((char *)slab + slab->used, string);
    slot->tail |= slab->used << OFFSET_SHIFT;
    slab->used += size;
    slab->references++;
    return SCAL_OK;
}

#endif
