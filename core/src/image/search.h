/* Finding keys: by a scan in a record, by the cells in a hashed kind, by the guide in a sorted one.
 * A damaged index gives a wrong answer or an error, never a position outside the container. */
#ifndef SCAL_IMAGE_SEARCH_H
#define SCAL_IMAGE_SEARCH_H

#include "image/block.h"

static inline bool is_short_string(const scal_value *key) {
    return key->type == SCAL_VALUE_STRING && key->as.string.length <= SHORT_STRING_MAX;
}

/* The position of a short name in a record; its size if there is none. */
static ALWAYS_INLINE size_t short_field_position(const struct block *block, scal_string name) {
    struct slot wanted = slot_of_short_string(name.bytes, name.length);
    const struct slot *keys = block_record_keys(block);
    size_t position = 0;
    while (position < block->head.count && !slots_identical(&keys[position], &wanted)) {
        position++;
    }
    return position;
}

/* These take a container that is not empty, and a zeroed span. Where keys repeat, the position is
 * that of the first, except after SEARCH_SPAN in a sorted kind. */
scal_status search_record(const scal_container *handle, const scal_value *key, struct span *span);
scal_status search_hashed(const scal_container *handle, const scal_value *key, struct span *span);
scal_status search_sorted(const scal_container *handle, const scal_value *key, enum search search,
                          struct span *span);

#endif
