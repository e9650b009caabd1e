/* What a binding for a garbage-collected language needs beyond scal.h. */
#ifndef SCAL_BINDING_H
#define SCAL_BINDING_H

#include "scal/container.h"

SCAL_BEGIN_DECLARATIONS

/* The progress of one walk over a table. scal zeroes it; the last three are the reader's. */
typedef struct scal_table_walk {
    bool is_list;         /* the keys are exactly 1..count, and come in that order */
    size_t count;         /* of a list, exact; otherwise a guess, or 0 */
    const void *identity; /* equal for the same table, so that cycles show at once; or NULL */
    size_t position;
    size_t mark;
    void *scratch[4]; /* room for the objects that an entry points at */
} scal_table_walk;

/* Lets scal build containers straight from another language's tables, as the `reader` of a
 * SCAL_VALUE_TABLE. Walks nest, and no callback of a container runs during one. */
struct scal_table_reader {
    scal_status (*open)(const scal_table *table, scal_table_walk *walk);
    /* Reads an entry, or a nil key at the end. What it points at must stay put until the next
     * step of this walk. */
    scal_status (*next)(const scal_table *table, scal_table_walk *walk, scal_entry *entry);
    /* Follows each open that succeeded. May be NULL. */
    void (*close)(const scal_table *table, scal_table_walk *walk);
};

/* Whether the latest SCAL_NO_MEMORY came from a limit or the system, so that collecting garbage
 * could help; false for an impossible size and for a tracker's planned failure. */
SCAL_API bool scal_error_is_shortage(void);

/* The bytes that `home` and the resources at home there hold from the system: what a collector
 * should be charged for. */
SCAL_API size_t scal_resource_footprint(const scal_resource *home);

/* Notes who may end `resource`, such as the script that made it. scal only keeps the pointer. */
SCAL_API void scal_resource_set_owner(scal_resource *resource, const void *owner);

/* What scal_resource_set_owner() noted; NULL at first. */
SCAL_API const void *scal_resource_owner(const scal_resource *resource);

/* As scal_get() where that is quickest, as for an element of a vector or a field of a hashed map.
 * It runs no callback. False means only that scal_get() must be asked. */
SCAL_API bool scal_try_get(const scal_container *container, const scal_value *key,
                           scal_value *result);

/* Notes whether scripts have `container` only on loan, and may not close it. scal only keeps the
 * mark, which in an image is one for all containers. Ignores a container that has ended. */
SCAL_API void scal_set_lent(const scal_container *container, bool is_lent);

/* What scal_set_lent() noted; false at first, and once the container has ended. */
SCAL_API bool scal_is_lent(const scal_container *container);

/* What a kind is like, so that a binding need not list kinds by name or by number. */
enum {
    SCAL_IS_SEQUENCE = 1 << 0,     /* elements can be read and written by position */
    SCAL_IS_ADAPTOR = 1 << 1,      /* a stack or a queue: it changes only by push and pop */
    SCAL_IS_SORTED = 1 << 2,       /* it has keys, and keeps them in order */
    SCAL_IS_HASHED = 1 << 3,       /* it has keys, in the order in which they came */
    SCAL_IS_MAP = 1 << 4,          /* each key has a value */
    SCAL_IS_SET = 1 << 5,          /* it has keys alone */
    SCAL_IS_MULTI = 1 << 6,        /* a key may repeat */
    SCAL_IS_FIXED_LENGTH = 1 << 7, /* a pair or a tuple */
    SCAL_IS_DOUBLE_ENDED = 1 << 8, /* it has push_front and pop_front */
    SCAL_IS_PRIORITIZED = 1 << 9,  /* pop gives the least element */
    SCAL_POPS_FIRST = 1 << 10      /* pop takes the element at index 0, not the last */
};

/* Those flags for a kind; 0 for a number that is no kind. */
SCAL_API unsigned scal_kind_traits(scal_kind kind);

/* The name of a kind with its article, such as "an unordered_map", for messages. Never NULL. */
SCAL_API const char *scal_kind_phrase(scal_kind kind);

/* The kind that a container had when the handle was made. It need not be alive. */
SCAL_API scal_kind scal_last_kind(const scal_container *container);

/* A number that changes whenever elements are added to a container, removed or reordered. */
SCAL_API scal_status scal_revision(const scal_container *container, uint64_t *revision);

/* Whether two handles name one container. Neither needs to be alive. */
SCAL_API bool scal_same(const scal_container *left, const scal_container *right);

/* A lease stands in for the holds of any number of elements of one arena, so that their handles
 * need no finalizer. Returns the resource whose lease can cover `container`, borrowed, or NULL when
 * it must be held: outside arenas and images, and once the arena has objects to destroy. */
SCAL_API scal_resource *scal_lease_resource(const scal_container *container);

/* Starts a lease, which is also a reference to `resource`. */
SCAL_API void scal_lease_begin(scal_resource *resource);

/* Keeps `container` valid, as a hold would, until its resource has no lease left. One must be on.
 */
SCAL_API void scal_lease_cover(const scal_container *container);

/* Ends a lease. The last one destroys the covered elements that their parents have dropped. */
SCAL_API void scal_lease_end(scal_resource *resource);

/* A garbage collector frees a script's handle long after its last use. Until then the handle would
 * keep an erased element's bytes in its pool, and so count against the limit. An evacuator moves
 * such an element out, into memory of its own, and redirects the handles.
 *
 * The element still names its pool as its resource and ends with it, and whatever it gains later
 * comes from the pool. It stays where it is if any container in it has a hold that is not a
 * follower, or a cursor, if it contains an object, or if memory is short. */
typedef struct scal_evacuator scal_evacuator;

/* A held handle that an evacuator may redirect. Its other fields start as zeros, and it must keep
 * its address while it follows. */
typedef struct scal_follower {
    scal_container container;
    /* The walks that may be under way: the owner counts them. Their iterators stay good through
     * scal_catch_up(), and where that cannot be, the container is not moved. */
    size_t walks;
    uint64_t drift; /* changes with a move, when an iterator needs scal_catch_up() */
    scal_evacuator *private_evacuator;
    void *private_links[2];
} scal_follower;

/* Creates an evacuator whose memory counts in the footprint of `home`. */
SCAL_API scal_status scal_evacuator_create(scal_resource *home, scal_evacuator **created);

/* Frees an evacuator that has no followers left. NULL is harmless. */
SCAL_API void scal_evacuator_destroy(scal_evacuator *evacuator);

/* Lets the evacuator redirect the follower's handle. It has no effect outside a pool, or in one
 * where another evacuator has followers. */
SCAL_API void scal_follow(scal_evacuator *evacuator, scal_follower *follower);

/* Makes it an ordinary held handle again, as it must be before it is released or closed. Harmless
 * on one that does not follow. */
SCAL_API void scal_unfollow(scal_follower *follower);

/* Moves out the elements with followers that have been dropped since the last call. Copies of those
 * followers' handles are then no longer good; so do not call it from a callback. It may overwrite
 * the error message. */
SCAL_API void scal_evacuate(scal_evacuator *evacuator);

/* Carries an iterator over moves, given by how much its follower's `drift` has grown. */
static inline void scal_catch_up(scal_iterator *iterator, uint64_t drift) {
    iterator->private_version += drift;
}

/* Whether releasing handles could give `resource` any bytes back, if `containers` and `resources`
 * are known to stay. False means that collecting garbage would be no use. Each must be listed once.
 */
SCAL_API bool scal_could_free(const scal_resource *resource, const scal_container *containers,
                              size_t container_count, scal_resource *const *resources,
                              size_t resource_count);

SCAL_END_DECLARATIONS

#endif
