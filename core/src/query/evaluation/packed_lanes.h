/* Packed numbers, to and from lanes. */
#ifndef SCAL_QUERY_PACKED_LANES_H
#define SCAL_QUERY_PACKED_LANES_H

#include "query/evaluation/lanes.h"

/* Some positions in a container: `first` and those after it, unless there is a list. */
struct positions {
    size_t first;
    const size_t *list;
    size_t count;
};

static ALWAYS_INLINE size_t position_at(const struct positions *positions, size_t index) {
    return positions->list != NULL ? positions->list[index] : positions->first + index;
}

/* Numbers of 64 bits that lie side by side are not copied: the lanes then point at `data`. */
struct lanes packed_read_lanes(const void *data, scal_packing packing, struct positions positions,
                               struct lane_buffer buffer);

/* Converts lanes to what the packed vector `node` stores, in `buffer` if they need it. After a
 * failure, `refused` is the lane that does not fit. */
scal_status packed_admit_lanes(const struct node *node, struct lanes *lanes, size_t count,
                               struct lane_buffer buffer, size_t *refused);

/* Stores lanes that were admitted, and do not point into `node`. */
void packed_write_lanes(struct node *node, struct positions positions, const struct lanes *lanes);

#endif
