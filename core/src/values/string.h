/* Storing strings. One of up to 11 bytes lies in its slot. A longer one lies in a block, which
 * counts the slots that point at it.
 *
 * Real data repeats its long strings: keys, paths, names of states. So an arena, a pool or the heap
 * first looks for a block with the same bytes, in its index (sharing.h). A block is only ever
 * shared inside the resource that it lies in. Other resources keep a block for each string, so that
 * a tracker's figures stay exact and a locked resource needs no lock for this. */
#ifndef SCAL_STRING_H
#define SCAL_STRING_H

#include "values/locals.h"

/* Of a longer string only a sample is hashed. */
enum { WHOLLY_HASHED_MAX = 256 };

/* The short hash of a string that is too long for a slot. */
uint32_t string_hash(scal_string string, uint64_t seed);

/* The hash in the slot of a long string; 0 if nobody has needed it yet. */
static inline uint32_t slot_hash(const struct slot *slot) {
    return slot->tail >> SHORT_HASH_SHIFT & SHORT_HASH_MASK;
}

static inline void slot_set_hash(struct slot *slot, uint32_t hash) {
    slot->tail = (uint32_t)TAG_LONG_STRING << TAG_SHIFT | hash << SHORT_HASH_SHIFT;
}

scal_status slot_of_long_string(scal_resource *resource, scal_string string, struct slot *slot);

/* Stores a copy of `string` in `resource`, or shares one that is there. */
static inline scal_status slot_of_string(scal_resource *resource, scal_string string,
                                         struct slot *slot) {
    if (string.length <= SHORT_STRING_MAX) {
        *slot = slot_of_short_string(string.bytes, string.length);
        return SCAL_OK;
    }
    return slot_of_long_string(resource, string, slot);
}

/* The same for a key, which is likely to repeat: it is always looked for, and its hash is set. */
scal_status slot_of_long_key(scal_resource *resource, scal_string string, struct slot *slot);

/* Makes a second slot for a string that lies in `resource`. */
scal_status slot_share_string(scal_resource *resource, const struct slot *string,
                              struct slot *shared);

void long_string_drop(scal_resource *resource, const struct slot *slot);

/* The bytes of a long string's block, divided by the slots that share it. */
size_t long_string_share(const struct slot *slot);

/* For "%.*s": as much of a text as a message has room for. */
static inline int quoted_length(scal_string text) { return (int)size_min(text.length, 60); }

#endif
