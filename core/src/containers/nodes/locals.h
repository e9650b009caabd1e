/* What the container layers keep for each resource. The resource only lends the room. */
#ifndef SCAL_LOCALS_H
#define SCAL_LOCALS_H

#include "resources/resource.h"

enum { SHAPE_CACHE_SIZE = 30 };

/* A reset forgets these, with the containers that they describe. */
struct locals {
    size_t holds;         /* on its nodes; counted in an arena only */
    struct node *orphans; /* dropped nodes that wait for the leases to end */
    struct shape *shapes[SHAPE_CACHE_SIZE];
};

/* These outlive a reset. */
struct lasting_locals {
    size_t leases;
    const struct image_reader *image; /* how to read its containers, if it is an image */
    bool is_lent;                     /* of an image: one mark for all its containers */
};

_Static_assert(sizeof(struct locals) <= sizeof(((scal_resource *)NULL)->locals), "no room");
_Static_assert(sizeof(struct lasting_locals) <= sizeof(((scal_resource *)NULL)->lasting_locals),
               "no room");

static inline struct locals *locals_of(const scal_resource *resource) {
    return (struct locals *)resource->locals;
}

static inline struct lasting_locals *lasting_locals_of(const scal_resource *resource) {
    return (struct lasting_locals *)resource->lasting_locals;
}

#endif
