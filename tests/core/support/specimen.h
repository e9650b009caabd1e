/* One specimen of each way to store a container, so that a test can run over all of them. */
#ifndef SCAL_TEST_SPECIMEN_H
#define SCAL_TEST_SPECIMEN_H

#include "support/world.h"

SCAL_BEGIN_DECLARATIONS

enum specimen_trait {
    SEQUENCE = 1 << 0, /* of a length that can change */
    FIXED = 1 << 1,
    ADAPTOR = 1 << 2,
    MAP = 1 << 3,
    SET = 1 << 4,
    SORTED = 1 << 5,
    HASHED = 1 << 6,
    MULTI = 1 << 7,
    NESTS = 1 << 8, /* its elements can be containers */
    RESERVES = 1 << 9,
    DOUBLE_ENDED = 1 << 10,
    ANY = SEQUENCE | FIXED | ADAPTOR | MAP | SET
};

struct specimen {
    scal_kind kind;
    unsigned traits;
    scal_options options;
};

/* The first specimen after `previous` (NULL to start) with one of `traits`, or NULL. */
const struct specimen *specimen_after(const struct specimen *previous, unsigned traits);

#define EACH_SPECIMEN(each, traits)                                                                \
    for (const struct specimen *(each) = specimen_after(NULL, traits); (each) != NULL;             \
         (each) = specimen_after(each, traits))

/* Element `number`, from 0 to 127. Where the specimen nests, that is a tuple of the number, a long
 * string and one more such tuple: two more levels. It lives on a heap of its own. */
scal_value specimen_element(const struct specimen *specimen, size_t number);

/* A table of `count` elements from `first` on; a map has each under itself as the key. A pair gets
 * two, whatever the count. Good until the next call. */
scal_value specimen_table(const struct specimen *specimen, size_t first, size_t count);

scal_container *specimen_make(const struct specimen *specimen, scal_allocator *allocator,
                              size_t first, size_t count);

/* Adds element `number` by push, put or add. */
scal_status specimen_add(const struct specimen *specimen, const scal_container *container,
                         size_t number);

/* Callbacks that go by a number: the value itself, or the first member of a container. */
scal_status less_by_number(void *state, const scal_value *left, const scal_value *right,
                           bool *result);
scal_status equal_by_number(void *state, const scal_value *left, const scal_value *right,
                            bool *result);
scal_status hash_by_number(void *state, const scal_value *key, uint64_t *hash);

SCAL_END_DECLARATIONS

#endif
