#include "values/locals.h"

enum {
    BUCKET_BYTES = SHARING_WAYS * sizeof(struct sharing_entry),
    MOST_BUCKETS = 1 << 18, /* leaves some bits of the hash to tell a bucket's entries apart */
    ALWAYS_AFFORDABLE = 16 * BUCKET_BYTES,
    SMALL_INDEX = 256 * BUCKET_BYTES,
    CACHED_INDEX = 4096 * BUCKET_BYTES, /* stays in the processor's second cache */
    KEEP_ONE_IN = 16
};

static size_t bucket_count(const struct sharing_index *index) { return (size_t)index->mask + 1; }

static size_t entry_count(const struct sharing_index *index) {
    return bucket_count(index) * SHARING_WAYS;
}

static void forget_all(scal_resource *resource, struct sharing_index *index) {
    growable_free(resource, index->buckets, bucket_count(index) * BUCKET_BYTES);
    *index = (struct sharing_index){0};
}

/* An arena would get nothing back, so there the indexes stay. */
static void trim_indexes(scal_resource *resource) {
    if (!resource->is_monotonic) {
        forget_all(resource, &locals_of(resource)->strings);
        forget_all(resource, &locals_of(resource)->shapes);
    }
}

static bool keeps_only_found_entries(const struct sharing_entry *bucket) {
    uint32_t common = SHARING_WAS_FOUND;
    for (size_t way = 1; way < SHARING_WAYS; way++) {
        common &= bucket[way].hash;
    }
    return common != 0;
}

static bool is_worth_growing(const scal_resource *resource, const struct sharing_index *index,
                             const struct sharing_entry *full_bucket, size_t new_bytes) {
    size_t entries = entry_count(index);
    bool is_crowded = index->count >= entries / 2 ||
                      (index->count >= entries / 16 && keeps_only_found_entries(full_bucket));
    bool is_affordable = new_bytes <= ALWAYS_AFFORDABLE ||
                         (new_bytes <= SMALL_INDEX && new_bytes <= resource->used / 16) ||
                         (new_bytes <= CACHED_INDEX && new_bytes <= resource->used / 48);
    bool has_paid = index->saved >= new_bytes / 4 && index->count >= entries / 4;
    return bucket_count(index) < MOST_BUCKETS && (has_paid || (is_crowded && is_affordable));
}

static struct sharing_entry *free_entry(struct sharing_entry *bucket) {
    for (size_t way = SHARING_WAYS; way-- > 0;) {
        if (bucket[way].hash == 0) {
            return &bucket[way];
        }
    }
    return NULL;
}

static NOINLINE void grow_if_worth_it(scal_resource *resource, struct sharing_index *index,
                                      uint32_t hash) {
    size_t count = size_max(2 * bucket_count(index), 4);
    if (!is_worth_growing(resource, index, sharing_bucket(index, hash), count * BUCKET_BYTES)) {
        return;
    }
    struct sharing_index grown = {.mask = (uint32_t)(count - 1), .count = index->count};
    /* Near a limit the bytes are better spent on data, and a refusal takes time. */
    if (count * BUCKET_BYTES <= (resource->limit - size_min(resource->used, resource->limit)) / 4) {
        grown.buckets = growable_allocate(resource, count * BUCKET_BYTES);
    }
    index->saved = 0;
    if (grown.buckets == NULL) {
        return;
    }
    memset(grown.buckets, 0, count * BUCKET_BYTES);
    const struct sharing_entry *old = sharing_bucket(index, 0);
    for (size_t position = 0; position < entry_count(index); position++) {
        if (old[position].hash != 0) {
            /* Each new bucket draws on one old one, so it has a free entry. */
            *free_entry(sharing_bucket(&grown, old[position].hash)) = old[position];
        }
    }
    forget_all(resource, index);
    *index = grown;
    locals_of(resource)->trim = trim_indexes;
}

/* The kept entry to give up: one that has not been found, if there is any. */
static struct sharing_entry *least_useful(struct sharing_entry *bucket, uint32_t turn) {
    for (uint32_t step = 0; step < SHARING_WAYS - 1; step++) {
        struct sharing_entry *entry = &bucket[1 + (turn + step) % (SHARING_WAYS - 1)];
        if ((entry->hash & SHARING_WAS_FOUND) == 0) {
            return entry;
        }
        entry->hash &= ~(uint32_t)SHARING_WAS_FOUND;
    }
    return &bucket[1 + turn % (SHARING_WAYS - 1)];
}

void sharing_add(scal_resource *resource, struct sharing_index *index, uint32_t hash,
                 void *target) {
    ASSERT(hash != 0 && hash < SHARING_WAS_FOUND);
    index->misses++;
    /* The top of the hash has nothing to do with the bucket, so it serves as a die. */
    uint32_t die = (hash >> (SHORT_HASH_BITS - 6)) + index->misses;
    bool is_lucky = die % KEEP_ONE_IN == 0;
    struct sharing_entry *entry = free_entry(sharing_bucket(index, hash));
    if (entry == NULL && (is_lucky || bucket_count(index) * BUCKET_BYTES < SMALL_INDEX)) {
        grow_if_worth_it(resource, index, hash);
        entry = free_entry(sharing_bucket(index, hash));
    }
    if (entry != NULL) {
        index->count++;
    } else {
        entry = sharing_bucket(index, hash);
        if (is_lucky || (entry->hash & SHARING_WAS_FOUND) != 0) {
            *least_useful(entry, die) = *entry;
        }
    }
    entry->hash = hash;
    memcpy(entry->address, &target, sizeof target);
}

static struct sharing_entry *entry_of(struct sharing_index *index, uint32_t hash,
                                      uintptr_t target) {
    struct sharing_entry *bucket = sharing_bucket(index, hash);
    for (size_t way = 0; way < SHARING_WAYS; way++) {
        if (sharing_matches(&bucket[way], hash) &&
            (uintptr_t)sharing_target(&bucket[way]) == target) {
            return &bucket[way];
        }
    }
    return NULL;
}

void sharing_remove(scal_resource *resource, struct sharing_index *index, uint32_t hash,
                    const void *target) {
    struct sharing_entry *entry = entry_of(index, hash, (uintptr_t)target);
    if (entry == NULL) {
        return;
    }
    entry->hash = 0;
    index->count--;
    /* A free must not allocate, so an index that is nearly empty starts again instead of shrinking.
     */
    if (index->count <= entry_count(index) / 64 && !resource->is_monotonic) {
        forget_all(resource, index);
    }
}

void sharing_follow(struct sharing_index *index, uint32_t hash, uintptr_t old_target,
                    void *target) {
    struct sharing_entry *entry = entry_of(index, hash, old_target);
    if (entry != NULL) {
        memcpy(entry->address, &target, sizeof target);
    }
}
