/* A pile is a stack of slots that have been built for containers that do not exist yet.
 *
 * A container is densest when it is made at its final size, which often shows only at its end. So
 * its elements wait on the pile; those of a nested container wait above them, and are replaced by
 * one slot when that container is complete. */
#ifndef SCAL_PILE_H
#define SCAL_PILE_H

#include "containers/nodes/nesting.h"

/* Who gives the memory, once the slots inside the struct are not enough. */
enum pile_source {
    PILE_FROM_METADATA, /* of the resource, which is a home; no limit below it applies */
    PILE_FROM_UPSTREAM, /* within an arena's limit, but past its chunks, so it all goes back */
    PILE_FROM_RESOURCE
};

struct pile {
    struct slot *slots; /* they move as the pile grows */
    size_t count;
    size_t capacity;
    scal_resource *resource;
    enum pile_source source;
    struct slot first[128];
};

static inline void pile_start(struct pile *pile, scal_resource *resource, enum pile_source source) {
    pile->slots = pile->first;
    pile->count = 0;
    pile->capacity = COUNT_OF(pile->first);
    pile->resource = resource;
    pile->source = source;
}

scal_status pile_grow(struct pile *pile);

/* Makes space for `count` more slots, which is a small number. */
static ALWAYS_INLINE scal_status pile_reserve(struct pile *pile, size_t count) {
    return LIKELY(count <= pile->capacity - pile->count) ? SCAL_OK : pile_grow(pile);
}

/* Drops the slots from `base` up, which were built for a container in `allocator`. */
void pile_drop(struct pile *pile, size_t base, const scal_allocator *allocator);

/* Gives back the memory of a pile that is empty. It can be used again. */
void pile_trim(struct pile *pile);

/* Where a container is to be made. */
struct site {
    scal_allocator *allocator;
    enum placement placement;
};

/* These take the slots from `base` up off the pile, and make a pending node of them. After a
 * failure they have dropped them. */
scal_status pile_make_vector(struct pile *pile, size_t base, struct site site, struct node **made);

/* Without a `shape`, the slots are keys and values in turn; of a key that repeats, the last value
 * counts. With one, whose records can be made at `site`, they are the values of its first keys. */
scal_status pile_make_map(struct pile *pile, size_t base, struct site site, struct shape *shape,
                          struct node **made);

/* The same without a shape, into a blank node, which keeps what it got after a failure. */
scal_status pile_fill_map(struct pile *pile, size_t base, struct node *node);

#endif
