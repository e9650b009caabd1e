/* Finding a copy that a resource already has, so that it can be shared. Each resource has one such
 * index for its long strings and one for its shapes.
 *
 * The index is a cache: it may forget anything, and then a second copy is made. That keeps it small
 * and quick for data that has no repeats. A hash chooses a bucket of four entries:
 *
 *     | newest | kept | kept | kept |
 *
 * The newest always gets in, which catches a repeat that follows at once. When it is pushed out, it
 * is kept if it has been found meanwhile, and otherwise only now and then; so a flood of unique
 * strings does not wash out the ones that do repeat.
 *
 * The index starts as one bucket inside the resource. It doubles while it is a small part of the
 * resource's bytes, and beyond that only when the bytes that it saved have paid for it. It does not
 * own what it lists: whoever frees an entry's target removes the entry. */
#ifndef SCAL_SHARING_H
#define SCAL_SHARING_H

#include "values/slot.h"

enum { SHARING_WAYS = 4, SHARING_WAS_FOUND = 1 << SHORT_HASH_BITS };

struct sharing_entry {
    unsigned char address[sizeof(void *)]; /* as bytes, which spares the padding */
    uint32_t hash;                         /* with SHARING_WAS_FOUND; 0 in a free entry */
};

struct sharing_index {
    struct sharing_entry *buckets; /* NULL while `first_bucket` is all */
    uint32_t mask;                 /* the number of buckets, less 1 */
    uint32_t count;
    uint32_t saved;  /* bytes, by the first find of each entry, since the index last grew */
    uint32_t misses; /* since the last find */
    struct sharing_entry first_bucket[SHARING_WAYS];
};

/* A hash here is a short one (slot.h), and so never 0. */
static inline struct sharing_entry *sharing_bucket(struct sharing_index *index, uint32_t hash) {
    return index->buckets != NULL ? &index->buckets[(size_t)(hash & index->mask) * SHARING_WAYS]
                                  : index->first_bucket;
}

static inline void *sharing_target(const struct sharing_entry *entry) {
    void *address = NULL;
    memcpy(&address, entry->address, sizeof address);
    return address;
}

static inline bool sharing_matches(const struct sharing_entry *entry, uint32_t hash) {
    return (entry->hash & ~(uint32_t)SHARING_WAS_FOUND) == hash;
}

/* Notes that the entry's target, which takes `size` bytes, is being shared. */
static inline void sharing_note_find(struct sharing_index *index, struct sharing_entry *entry,
                                     size_t size) {
    index->misses = 0;
    if (UNLIKELY((entry->hash & SHARING_WAS_FOUND) == 0)) {
        entry->hash |= SHARING_WAS_FOUND;
        index->saved += (uint32_t)size_min(size, UINT32_MAX - index->saved);
    }
}

/* Lists what was not found. Never fails: without memory the index just stays as large as it is. */
void sharing_add(scal_resource *resource, struct sharing_index *index, uint32_t hash, void *target);

/* Removes the entry of `target`, if it still has one. */
void sharing_remove(scal_resource *resource, struct sharing_index *index, uint32_t hash,
                    const void *target);

/* Follows a target to a new address, after `old_target` has been freed. */
void sharing_follow(struct sharing_index *index, uint32_t hash, uintptr_t old_target, void *target);

#endif
