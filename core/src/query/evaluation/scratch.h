/* The working memory of a query: taken piece by piece, and given back all at once.
 *
 * It comes from the metadata of a home, not from the container's resource. So a query never grows
 * an arena, and can remove from a pool that is full. */
#ifndef SCAL_QUERY_SCRATCH_H
#define SCAL_QUERY_SCRATCH_H

#include "query/evaluation/lanes.h"

struct scratch {
    scal_resource *home;
    struct scratch_chunk *chunks; /* the newest first */
    char *cursor;
    size_t room;
    size_t budget; /* no new chunk is larger */
    struct kept_value *kept;
};

static inline struct scratch scratch_at(scal_resource *home) {
    return (struct scratch){.home = home, .budget = SIZE_MAX};
}

/* Makes sure that the next `size` bytes take no further allocation. */
scal_status scratch_reserve(struct scratch *scratch, size_t size);

/* Room for `count` things of `width` bytes, aligned to a word. NULL is SCAL_NO_MEMORY. */
void *scratch_take(struct scratch *scratch, size_t count, size_t width);

/* The same, with a copy of the `used` things at `old` at its start. */
void *scratch_grow(struct scratch *scratch, const void *old, size_t used, size_t count,
                   size_t width);

scal_status scratch_copy_string(struct scratch *scratch, scal_string string, scal_string *copy);

/* Makes a lane that points wherever `value` does. `value` is no table. */
scal_status lane_borrow(struct scratch *scratch, const scal_value *value, struct lane *lane);

/* Makes a lane that stays good whatever a callback does: a container is held, and anything else is
 * copied. A table becomes a container. */
scal_status lane_keep(struct scratch *scratch, const scal_value *value, struct lane *lane);

/* The same for a value that is in a lane already. */
static inline scal_status lane_secure(struct scratch *scratch, struct lane *lane) {
    if (LIKELY(!lane_refers(*lane))) {
        return SCAL_OK;
    }
    scal_value value;
    lane_read(lane, &value);
    return lane_keep(scratch, &value, lane);
}

/* Lets go of everything, but keeps the newest chunk for what comes next. */
void scratch_rewind(struct scratch *scratch);

void scratch_end(struct scratch *scratch);

#endif
