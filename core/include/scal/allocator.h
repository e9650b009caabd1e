/* Allocators: a chain of resources, and a policy for copy, move and swap. */
#ifndef SCAL_ALLOCATOR_H
#define SCAL_ALLOCATOR_H

#include "scal/resource.h"

SCAL_BEGIN_DECLARATIONS

typedef struct scal_allocator scal_allocator;

/* The five occasions on which an allocator can follow the contents. */
enum {
    SCAL_ON_COPY_CONSTRUCT = 1,
    SCAL_ON_MOVE_CONSTRUCT = 2,
    SCAL_ON_COPY_ASSIGN = 4,
    SCAL_ON_MOVE_ASSIGN = 8,
    SCAL_ON_SWAP = 16
};

/* The presets. */
enum {
    SCAL_PROPAGATE_NEVER = 0,
    SCAL_PROPAGATE_PMR = SCAL_ON_MOVE_CONSTRUCT,
    SCAL_PROPAGATE_ON_COPY_CONSTRUCTION = SCAL_PROPAGATE_PMR | SCAL_ON_COPY_CONSTRUCT,
    SCAL_PROPAGATE_ON_MOVE_ASSIGNMENT =
        SCAL_PROPAGATE_ON_COPY_CONSTRUCTION | SCAL_ON_MOVE_ASSIGN | SCAL_ON_SWAP,
    SCAL_PROPAGATE_ON_COPY_ASSIGNMENT = SCAL_PROPAGATE_ON_MOVE_ASSIGNMENT | SCAL_ON_COPY_ASSIGN
};

/* Chooses the allocator of a container made from one that uses `source`. The result is borrowed;
 * NULL means the default. */
typedef scal_allocator *(*scal_select_hook)(void *context, scal_allocator *source);

/* Says whether `to` gives way to `from` in an assignment or a swap. */
typedef bool (*scal_propagate_hook)(void *context, scal_allocator *to, scal_allocator *from);

/* For each occasion a hook decides if there is one, then a target, then the flag. Hooks must not
 * change containers or resources. All zero is the scoped model that never propagates. */
typedef struct scal_policy {
    unsigned propagate;          /* SCAL_ON_* flags, or a preset */
    bool moves_with_value;       /* elements keep their own allocator; needs a chain of one */
    scal_allocator *copy_target; /* what a copy gets; retained */
    scal_allocator *move_target; /* what a move gets; retained */
    scal_select_hook copy_construct;
    scal_select_hook move_construct;
    scal_propagate_hook copy_assign;
    scal_propagate_hook move_assign;
    scal_propagate_hook swap;
    void *context;     /* for the hooks */
    void *reserved[3]; /* must be zero */
} scal_policy;

/* The allocator that `resource` stands for: itself alone, scoped, never propagating. Borrowed: it
 * lives as long as the resource. */
SCAL_API scal_allocator *scal_resource_allocator(scal_resource *resource);

/* Creates an allocator. A container uses chain[0], its elements the rest, and the last resource
 * serves every deeper level. `policy` may be NULL; it is copied, and holds at every level. */
SCAL_API scal_status scal_allocator_create(scal_resource *const *chain, size_t length,
                                           const scal_policy *policy, scal_allocator **created);

/* Adds a reference, which keeps the chain's resources from closing unasked. Returns `allocator`. */
SCAL_API scal_allocator *scal_allocator_retain(scal_allocator *allocator);

/* Drops a reference. NULL is ignored. */
SCAL_API void scal_allocator_release(scal_allocator *allocator);

/* The first resource of the chain, borrowed. */
SCAL_API scal_resource *scal_allocator_outer(const scal_allocator *allocator);

/* The allocator of the elements, borrowed: `allocator` itself at the end of the chain. */
SCAL_API scal_allocator *scal_allocator_inner(const scal_allocator *allocator);

/* The policy, borrowed. */
SCAL_API const scal_policy *scal_allocator_policy(const scal_allocator *allocator);

/* Whether the two name the same resource for every level. Policies are not compared. */
SCAL_API bool scal_allocator_equal(const scal_allocator *left, const scal_allocator *right);

/* The allocator that the policy gives a new container on `occasion` (SCAL_ON_COPY_CONSTRUCT or
 * SCAL_ON_MOVE_CONSTRUCT), borrowed; NULL when it leaves that to the default. */
SCAL_API scal_allocator *scal_allocator_select(scal_allocator *allocator, unsigned occasion);

SCAL_END_DECLARATIONS

#endif
