#include "values/string.h"

#include "resources/pool.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

enum { MOST_REFERENCES = (1 << STRING_REFERENCE_BITS) - 1 };

/* After this many strings in a row without a repeat, only one in LOOK_FOR_ONE_IN is looked for.
 * That is odd, or in records with two or four strings it would always be the same field. */
enum { PATIENCE = 4096, LOOK_FOR_ONE_IN = 17 };

static size_t references_of(const struct long_string *string) {
    return string->length_and_references & MOST_REFERENCES;
}

static size_t block_size(size_t length) {
    bool fits = length <= MAX_REQUEST && (uint64_t)length >> STRING_LENGTH_BITS == 0;
    return fits ? sizeof(struct long_string) + length + 1 : SIZE_MAX;
}

static NOINLINE uint64_t hash_sample(scal_string string, uint64_t seed) {
    enum { PIECES = 4, PIECE = WHOLLY_HASHED_MAX / PIECES };
    uint64_t hash = seed ^ string.length;
    size_t last = string.length - PIECE;
    for (size_t piece = 0; piece < PIECES; piece++) {
        size_t offset = piece == PIECES - 1 ? last : last / (PIECES - 1) * piece;
        hash = XXH3_64bits_withSeed(string.bytes + offset, PIECE, hash);
    }
    return hash;
}

uint32_t string_hash(scal_string string, uint64_t seed) {
    uint64_t wide = string.length <= WHOLLY_HASHED_MAX
                        ? XXH3_64bits_withSeed(string.bytes, string.length, seed)
                        : hash_sample(string, seed);
    uint32_t hash = (uint32_t)wide & SHORT_HASH_MASK;
    return hash != 0 ? hash : 1;
}

static bool shares_strings(const scal_resource *resource) {
    return resource->is_monotonic || resource->class == &pool_class || resource_is_heap(resource);
}

/* Most long strings are not very long, and two moves that overlap take less than a call. */
static ALWAYS_INLINE void copy_bytes(char *to, const char *from, size_t length) {
    if (length >= 16 && length <= 32) {
        memcpy(to, from, 16);
        memcpy(to + length - 16, from + length - 16, 16);
    } else if (length > 32 && length <= 64) {
        memcpy(to, from, 32);
        memcpy(to + length - 32, from + length - 32, 32);
    } else {
        memcpy(to, from, length);
    }
}

static ALWAYS_INLINE scal_status copy_string(scal_resource *resource, scal_string string,
                                             struct slot *slot) {
    struct long_string *copy = resource_allocate(resource, block_size(string.length));
    if (copy == NULL) {
        return SCAL_NO_MEMORY;
    }
    copy->length_and_references = (uint64_t)string.length << STRING_REFERENCE_BITS | 1;
    copy_bytes(copy->bytes, string.bytes, string.length);
    copy->bytes[string.length] = '\0';
    *slot = slot_of_address(TAG_LONG_STRING, copy);
    return SCAL_OK;
}

static NOINLINE scal_status find_or_copy(scal_resource *resource, scal_string string,
                                         struct slot *slot) {
    struct sharing_index *index = &locals_of(resource)->strings;
    uint32_t hash = string_hash(string, resource->seed);
    struct sharing_entry *bucket = sharing_bucket(index, hash);
    for (size_t way = 0; way < SHARING_WAYS; way++) {
        if (!sharing_matches(&bucket[way], hash)) {
            continue;
        }
        struct long_string *known = sharing_target(&bucket[way]);
        struct slot found = slot_of_address(TAG_LONG_STRING, known);
        if (strings_equal(slot_string(&found), string) && references_of(known) != MOST_REFERENCES) {
            known->length_and_references++;
            sharing_note_find(index, &bucket[way], string.length + sizeof *known);
            slot_set_hash(&found, hash);
            *slot = found;
            return SCAL_OK;
        }
    }
    TRY(copy_string(resource, string, slot));
    slot_set_hash(slot, hash);
    sharing_add(resource, index, hash, slot_address(slot));
    return SCAL_OK;
}

scal_status slot_of_long_string(scal_resource *resource, scal_string string, struct slot *slot) {
    if (!shares_strings(resource)) {
        return copy_string(resource, string, slot);
    }
    struct sharing_index *index = &locals_of(resource)->strings;
    if (index->misses >= PATIENCE && index->misses % LOOK_FOR_ONE_IN != 0) {
        index->misses++;
        return copy_string(resource, string, slot);
    }
    return find_or_copy(resource, string, slot);
}

scal_status slot_of_long_key(scal_resource *resource, scal_string string, struct slot *slot) {
    if (shares_strings(resource)) {
        return find_or_copy(resource, string, slot);
    }
    TRY(copy_string(resource, string, slot));
    slot_set_hash(slot, string_hash(string, resource->seed));
    return SCAL_OK;
}

scal_status slot_share_string(scal_resource *resource, const struct slot *string,
                              struct slot *shared) {
    ASSERT(slot_is_string(string));
    if (slot_owns(string)) {
        struct long_string *block = slot_address(string);
        if (references_of(block) == MOST_REFERENCES) {
            return slot_of_long_key(resource, slot_string(string), shared);
        }
        block->length_and_references++;
    }
    *shared = *string;
    return SCAL_OK;
}

void long_string_drop(scal_resource *resource, const struct slot *slot) {
    struct long_string *string = slot_address(slot);
    ASSERT(references_of(string) != 0);
    string->length_and_references--;
    /* An arena cannot use the bytes again, so there the string stays for whoever repeats it. */
    if (references_of(string) != 0 || resource->is_monotonic) {
        return;
    }
    if (slot_hash(slot) != 0 && shares_strings(resource)) {
        sharing_remove(resource, &locals_of(resource)->strings, slot_hash(slot), string);
    }
    resource_free(resource, string, block_size(slot_string(slot).length));
}

size_t long_string_share(const struct slot *slot) {
    size_t references = references_of(slot_address(slot));
    return (block_size(slot_string(slot).length) + references / 2) / references;
}
