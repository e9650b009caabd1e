/* An image while it is put together. It moves as it grows, so places in it are kept as offsets. */
#ifndef SCAL_IMAGE_DRAFT_H
#define SCAL_IMAGE_DRAFT_H

#include "containers/reading/view.h"
#include "image/format.h"

struct draft {
    scal_resource *scratch;
    char *bytes;
    size_t size;
    size_t capacity;
    scal_container shapes; /* from the keys of each record so far to where they lie */
};

static inline void *draft_at(const struct draft *draft, uint64_t offset) {
    return draft->bytes + offset;
}

/* Appends `length` zeros, from a multiple of `alignment` on. */
scal_status draft_append(struct draft *draft, uint64_t length, size_t alignment, size_t *offset);

/* Makes the slot for a string, appending it if it is long. */
scal_status draft_string(struct draft *draft, scal_string string, struct slot *slot);

/* Makes `head` that of a record if the unordered_map `source` can be one, and appends its keys if
 * no record had them before. */
scal_status draft_shape(struct draft *draft, const struct view *source, struct head *head);

/* Fills the guide or the hash index of the block at `start`, whose slots are in place. */
scal_status draft_index(struct draft *draft, const struct view *source, const struct head *head,
                        size_t start);

#endif
