/* Counts, sums, extremes and means, for one group of elements or for many. Values are taken in the
 * order of their elements, so a sum rounds just as it does in a plain loop. */
#ifndef SCAL_QUERY_AGGREGATES_H
#define SCAL_QUERY_AGGREGATES_H

#include "query/evaluation/scan.h"

/* One aggregate of one group, so far. */
struct tally {
    struct lane value;
    uint64_t count;
};

struct aggregates {
    size_t count;
    enum aggregate *kinds;
    scal_string *names;
    scal_value *fields;    /* room for a key and a value for each */
    struct tally *tallies; /* `count` for each group */
    size_t group_count, group_capacity;
};

/* Adds a term to the scan for each aggregate. They must be its last. */
scal_status aggregates_begin(struct aggregates *aggregates, struct scan *scan,
                             const scal_query_aggregate *wanted, size_t count);

scal_status aggregates_add_group(struct aggregates *aggregates, struct scratch *scratch);

/* Takes in the lanes of a strip. `groups` has the group of each lane, or is NULL for group 0. */
scal_status aggregates_take(struct aggregates *aggregates, struct scan *scan,
                            const uint32_t *groups);

/* The aggregates of a group that are not nil, as a table that is good until the next call. */
scal_value aggregates_of_group(const struct aggregates *aggregates, size_t group);

#endif
