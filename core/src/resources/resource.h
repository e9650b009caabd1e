/* What all resources share.
 *
 * Each type of resource is a struct that starts with a scal_resource, and a resource_class with its
 * functions. Resources form a tree: each draws its memory from its `upstream` (upstream.h).
 *
 * A resource's own struct cannot lie in memory that a reset of its upstream would end, since
 * handles must still find it afterwards. Such structs are metadata: they are allocated straight
 * from a home, which is the heap at the root, a locked resource, or an arena that has no heap. */
#ifndef SCAL_INTERNAL_RESOURCE_H
#define SCAL_INTERNAL_RESOURCE_H

#include "resources/upstream.h"
#include "scal/allocator.h"
#include "scal/mutex.h"
#include "support/poison.h"
#include "support/ring.h"
#include "support/support.h"

#include <stdatomic.h>

enum {
    WORD_ALIGNMENT = 8,    /* enough for everything that containers allocate */
    BUMP_LIMIT = 32 << 10, /* an arena's blocks are small below this size, and large from it on */
    HUGE_PAGE = 2 << 20,
    RESOURCE_LABEL_SIZE = 96
};

/* Sizes run from 1 to MAX_REQUEST, and alignments are powers of two. A refusal returns NULL with
 * the message set, and leaves every block as it was. Each function keeps the figures right. */
struct resource_class {
    const char *type;
    const char *noun; /* for messages, where `type` will not do; or NULL */
    size_t size;      /* of the struct that embeds the resource */
    bool has_chunks;  /* so it may serve a request although its limit is used up */
    void *(*allocate)(scal_resource *, size_t size, size_t alignment, const void *hint);
    void (*deallocate)(scal_resource *, void *block, size_t size, size_t alignment);
    /* Frees every block. NULL for a resource that cannot be reset. */
    void (*wipe)(scal_resource *, bool closing);

    /* The rest may be NULL. */
    /* Resizes a word-aligned block, if it can do better than a copy. After NULL, which need not set
     * the message, the caller allocates a new block and copies. */
    void *(*resize)(scal_resource *, void *block, size_t old_size, size_t new_size);
    /* Frees a block for reuse, in a resource whose `deallocate` would not. */
    void (*reclaim)(scal_resource *, void *block, size_t size);
    void (*trim)(scal_resource *);
    /* The largest request, for a resource that does not draw on its upstream. */
    size_t (*max_size)(const scal_resource *);
    /* The largest request that a caller's buffer can serve, whatever the limit and the upstream. */
    size_t (*buffer_size)(const scal_resource *);
    /* Runs when the last reference has gone, before the struct is freed. */
    void (*dispose)(scal_resource *);
    /* For a home: word-aligned memory that no reset touches and `used` does not count. */
    void *(*allocate_metadata)(scal_resource *, size_t size);
    void (*free_metadata)(scal_resource *, void *block, size_t size);
};

/* Something that must act before a resource's memory goes. `run` must unlink the watcher. */
struct watcher {
    struct ring link;
    void (*run)(struct watcher *, scal_resource *, bool closing);
};

/* An allocator (allocators/allocator.h). It is defined here because each resource embeds the one
 * that stands for the resource alone. */
struct scal_allocator {
    scal_resource *outer;
    scal_allocator *inner;
    const scal_policy *policy;
    struct chain *chain;      /* NULL for a plain allocator, which its resource owns */
    scal_allocator *next_own; /* the resource's other plain allocators */
};

/* An allocator of one resource, with flags for a policy: made once, and kept by the resource. */
struct plain_allocator {
    scal_allocator allocator;
    scal_policy policy;
};

/* Its size is part of the smallest buffer that an arena without a heap accepts, and must not grow.
 */
struct scal_resource {
    char *cursor; /* an arena's run; empty in every other type */
    char *end;
    size_t used;
    size_t peak; /* brought up to date before `used` falls, and when read */
    const struct resource_class *class;
    uint64_t allocations; /* apart from `used`: gcc would add to both in one slow vector step */
    uint64_t epoch;       /* counts resets; handles carry the one they were made in */

    /* Which requests take a quick path: in an arena, those below the first size; in an open pool,
     * those up to the second. Both are 0 elsewhere, and under a memory checker. */
    uint16_t bump_limit;
    uint16_t small_limit;
    uint16_t depth; /* in the tree */
    bool is_closed;
    bool is_monotonic : 1; /* an arena: freeing a block gives nothing back */
    bool is_wiping : 1;    /* a reset or a close is under way */
    bool is_read_only : 1; /* its bytes are those of an image, so it has none to give */
    bool forbids_collection : 1;

    size_t reserved;
    size_t limit;   /* SCAL_UNLIMITED for none */
    size_t outside; /* of a home: the bytes that its resources took from the system, not from it */
    uint64_t seed;  /* for hashing */
    const void *owner;
    const char *name;        /* NULL when it has none */
    scal_resource *upstream; /* its parent in the tree; NULL at the root */
    scal_resource *home;
    scal_resource
        *metadata_home; /* the home that this struct was allocated from; NULL at the root */
    scal_mutex *lock;   /* of a locked resource: guards its figures and the lists below */
    atomic_size_t references;
    atomic_uint busy;  /* how many callbacks are running on its containers */
    atomic_uint heaps; /* how many heaps draw on it, from outside its tree */

    struct ring sibling;
    struct ring children;
    struct ring dependents;  /* watchers: containers that reach beyond this resource */
    struct ring destructors; /* watchers: objects with a destroy hook */
    scal_allocator own;

    /* Room for what the layers above keep for each resource (values/locals.h). Both start as zeros,
     * and a reset zeroes `locals` again. */
    uintptr_t lasting_locals[3];
    union {
        uintptr_t locals[sizeof(void *) == 8 ? 33 : 41];
        /* The first of them. If it is set, a trim calls it first, to free what they have cached. */
        void (*trim_caches)(scal_resource *);
    };
};

static inline bool has_flag(const scal_resource_options *options, uintptr_t flag) {
    return options != NULL && (options->flags & flag) != 0;
}

static inline size_t limit_in(const scal_resource_options *options) {
    bool is_given =
        options != NULL && (options->limit != 0 || has_flag(options, SCAL_ZERO_IS_A_LIMIT));
    return is_given ? options->limit : SCAL_UNLIMITED;
}

/* Creates the zeroed struct of `class` in the metadata and links it under `upstream`. */
scal_status resource_create(const struct resource_class *class, scal_resource *upstream,
                            const scal_resource_options *options, scal_resource **created);

/* A root finds the memory for its struct itself. These say how much it needs, and set it up. */
size_t resource_struct_size(const struct resource_class *class, const char *name);
scal_resource *resource_init_root(void *memory, const struct resource_class *class,
                                  const scal_resource_options *options);

/* Resizes a word-aligned block, in place where the resource can. `block` may be NULL. */
void *resource_reallocate(scal_resource *resource, void *block, size_t old_size, size_t new_size);

/* Frees a block that lived for one operation, in an arena too where that is possible. */
void resource_free_scratch(scal_resource *resource, void *block, size_t size);

/* Notes in a home's footprint that memory was taken from the system, or given back to it. */
void home_count_outside(scal_resource *home, size_t taken, size_t given_back);

/* Refusals (refusal.c). */

/* Returns `arena "frame"`, or `an arena` for one without a name. */
const char *resource_label(const scal_resource *resource, char label[RESOURCE_LABEL_SIZE]);

/* Whether the limit leaves room for `size` more bytes; if not, sets the message. */
bool resource_has_room(scal_resource *resource, size_t size);

/* These set the message and return NULL: for a size that can never be served, and for one that
 * cannot be served now. */
COLD void *resource_refuse_size(const scal_resource *resource, size_t size);
COLD void *resource_refuse_exhausted(const scal_resource *resource, size_t size);

/* Marks the message just set as a shortage: at the limit of a resource, or in the system (NULL). */
COLD void refusal_mark_shortage(scal_resource *at_its_limit);

/* Adds to the message of a shortage that this many bytes were free, but in pieces too small. */
COLD void refusal_add_scattered(size_t bytes);

/* Makes sure that this thread's latest refusal does not name `resource`, which is being freed. */
void refusal_forget(const scal_resource *resource);

/* Keeps this thread's latest failure across a request whose own failure is of no interest. */
struct refusal {
    char message[320];
    bool is_shortage;
    scal_resource *limiting;
};

void refusal_save(struct refusal *saved);
COLD void refusal_restore(const struct refusal *saved);

/* A heap is the only resource that cannot be reset. */
static inline bool resource_is_heap(const scal_resource *resource) {
    return resource->class->wipe == NULL;
}

/* Rounds a size to just under whole huge pages, leaving room for headers, if that adds at most a
 * sixth. Linux aligns such a mapping, and keeps its huge pages whole when realloc moves it. */
static inline size_t fit_huge_pages(size_t size) {
    enum { HEADERS = 2 << 10 };
    size_t rounded = round_up(size_min(size, MAX_REQUEST), HUGE_PAGE);
    return rounded >= size && rounded - size < size / 6 ? rounded - HEADERS : size;
}

static inline void count_allocation(scal_resource *resource, size_t size) {
    resource->used += size;
    resource->allocations++;
}

static inline void count_deallocation(scal_resource *resource, size_t size) {
    ASSERT(size <= resource->used);
    resource->peak = size_max(resource->peak, resource->used);
    resource->used -= size;
}

/* The cursor and the end are word-aligned, so a block that fits also fits once rounded up. */
static inline bool resource_can_bump(const scal_resource *resource, size_t size) {
    return size < resource->bump_limit &&
           size <= (uintptr_t)resource->end - (uintptr_t)resource->cursor;
}

static inline void *resource_bump(scal_resource *resource, size_t size) {
    char *block = resource->cursor;
    resource->cursor += round_up(size, WORD_ALIGNMENT);
    count_allocation(resource, size);
    return block;
}

static inline void *resource_allocate_aligned(scal_resource *resource, size_t size,
                                              size_t alignment, const void *hint) {
    if (resource_can_bump(resource, size) &&
        (alignment <= WORD_ALIGNMENT || padding_for(resource->cursor, alignment) == 0)) {
        return resource_bump(resource, size);
    }
    if (UNLIKELY(size > MAX_REQUEST)) {
        return resource_refuse_size(resource, size);
    }
    return resource->class->allocate(resource, size, alignment, hint);
}

static inline void *resource_allocate(scal_resource *resource, size_t size) {
    return resource_allocate_aligned(resource, size, WORD_ALIGNMENT, NULL);
}

static inline void resource_free(scal_resource *resource, void *block, size_t size) {
    if (block != NULL) {
        resource->class->deallocate(resource, block, size, WORD_ALIGNMENT);
    }
}

static inline void *metadata_allocate(scal_resource *home, size_t size) {
    return size > MAX_REQUEST ? resource_refuse_size(home, size)
                              : home->class->allocate_metadata(home, size);
}

static inline void metadata_free(scal_resource *home, void *block, size_t size) {
    if (block != NULL) {
        home->class->free_metadata(home, block, size);
    }
}

static inline void resource_lock(const scal_resource *resource) {
    if (UNLIKELY(resource->lock != NULL)) {
        scal_mutex_lock(resource->lock);
    }
}

static inline void resource_unlock(const scal_resource *resource) {
    if (UNLIKELY(resource->lock != NULL)) {
        scal_mutex_unlock(resource->lock);
    }
}

/* Add to and remove from one of a resource's lists, under its lock. */
static inline void resource_link(scal_resource *resource, struct ring *list, struct ring *link) {
    resource_lock(resource);
    ring_insert(list, link);
    resource_unlock(resource);
}

static inline void resource_unlink(scal_resource *resource, struct ring *link) {
    resource_lock(resource);
    ring_remove(link);
    resource_unlock(resource);
}

#endif
