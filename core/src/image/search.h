/* Finding keys: by a scan in a record, by the cells in a hashed kind, by the guide in a sorted one.
 * A damaged index gives a wrong answer or an error, never a position outside the container. */
#ifndef SCAL_IMAGE_SEARCH_H
#define SCAL_IMAGE_SEARCH_H

#include "image/block.h"

static inline bool is_short_string(const scal_value *key) {
    return key->type == SCAL_VALUE_STRING && key->as.string.length <= SHORT_STRING_MAX;
}

/* The bytes behind `slot`, if it is a link to a string; for comparing them, and nothing else. */
static ALWAYS_INLINE bool peek_long_string(const struct image *image, const struct slot *slot,
                                           scal_string *string) {
    struct extent extent = link_extent(slot);
    if (slot_tag(slot) != STORED_STRING || extent.start == extent.end || extent.end > image->size) {
        return false;
    }
    *string = (scal_string){image->bytes + extent.start, (size_t)(extent.end - extent.start) - 1};
    return true;
}

/* As view_search(). Where keys repeat, the position is that of the first, except after SEARCH_SPAN
 * in a sorted kind. */
scal_status block_search(const scal_container *handle, const scal_value *key, enum search search,
                         struct span *span);

#endif
