/* What the value and container layers keep for each resource. The resource only lends the space. */
#ifndef SCAL_LOCALS_H
#define SCAL_LOCALS_H

#include "values/outgrown.h"
#include "values/sharing.h"

/* A reset forgets these, with the containers that they describe. */
struct locals {
    /* Called by scal_resource_trim(), which looks for it here, in the first word. May be NULL. */
    void (*trim)(scal_resource *);
    struct sharing_index strings;
    struct sharing_index shapes;
    union {
        struct {                  /* in an arena */
            size_t holds;         /* on its nodes */
            struct node *orphans; /* dropped nodes that wait for the leases to end */
            struct outgrown outgrown;
        };
        struct {                /* in any other resource */
            size_t loose_nodes; /* that handles alone keep alive: roots, and dropped elements */
            size_t followers;
            struct scal_evacuator *evacuator; /* of those followers */
            struct annex *annex;              /* where the next dropped element goes; or NULL */
        };
    };
};

/* These outlive a reset. */
struct lasting_locals {
    size_t leases;
    const struct image_reader *image; /* how to read its containers, if it is an image */
    bool is_lent;                     /* of an image: one mark for all its containers */
};

_Static_assert(sizeof(struct locals) <= sizeof(((scal_resource *)NULL)->locals), "no space");
_Static_assert(sizeof(struct lasting_locals) <= sizeof(((scal_resource *)NULL)->lasting_locals),
               "no space");

static inline struct locals *locals_of(const scal_resource *resource) {
    return (struct locals *)resource->locals;
}

static inline struct lasting_locals *lasting_locals_of(const scal_resource *resource) {
    return (struct lasting_locals *)resource->lasting_locals;
}

#endif
