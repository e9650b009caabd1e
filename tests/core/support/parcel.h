/* A host's element type for the tests: a number, and a block from the allocator that the hooks are
 * given. */
#ifndef SCAL_TEST_PARCEL_H
#define SCAL_TEST_PARCEL_H

#include "scal/scal.h"

SCAL_BEGIN_DECLARATIONS

struct parcel {
    int number;
    void *block; /* NULL once moved from */
    scal_allocator *allocator;
};

struct parcel_counts {
    long live; /* made by a hook, and not yet destroyed */
    size_t copies;
    size_t moves;
};

extern const scal_type parcel_type;
extern struct parcel_counts parcels;

/* A parcel to be constructed where it is stored. */
scal_value parcel(int number);

/* -1 for one that was moved from. */
int parcel_number(const void *object);

SCAL_END_DECLARATIONS

#endif
