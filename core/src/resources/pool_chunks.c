#include "resources/pool_chunks.h"

#include "support/bits.h"

enum {
    SMALLEST_CHUNK = 2 << 10,
    /* A bin may hold chunks whose gaps are a little too short. Only this many are looked at. */
    TRIES_IN_A_BIN = 8
};

struct pool_chunk {
    struct address_node node;
    struct pool_chunk *next;  /* in its bin, or among the empty ones */
    struct pool_chunk **link; /* what points at it there; NULL while it has no gap */
    uint16_t size;
    uint16_t first_gap; /* an offset from the start of the chunk; 0 for none */
    uint16_t longest;   /* the length of its longest gap */
};

enum {
    HEADER = (sizeof(struct pool_chunk) + WORD_ALIGNMENT - 1) / WORD_ALIGNMENT * WORD_ALIGNMENT
};

/* Lies at the start of each gap. */
struct gap {
    uint16_t next; /* as `first_gap` */
    uint16_t length;
};

_Static_assert(LARGEST_POOL_CHUNK <= UINT16_MAX, "offsets must fit");

static struct gap read_gap(struct pool_chunk *chunk, size_t offset) {
    ASSERT(offset >= HEADER && offset < chunk->size);
    struct gap *place = (struct gap *)((char *)chunk + offset);
    UNPOISON(place, WORD_ALIGNMENT);
    struct gap gap = *place;
    POISON(place, WORD_ALIGNMENT);
    ASSERT(gap.length != 0 && gap.length <= chunk->longest && offset + gap.length <= chunk->size);
    ASSERT(gap.next == 0 || gap.next > offset + gap.length);
    return gap;
}

static void write_gap(struct pool_chunk *chunk, size_t offset, size_t length, size_t next) {
    struct gap *place = (struct gap *)((char *)chunk + offset);
    UNPOISON(place, WORD_ALIGNMENT);
    *place = (struct gap){(uint16_t)next, (uint16_t)length};
    POISON(place, WORD_ALIGNMENT);
}

/* Makes the gap at `next` follow the one at `previous`. Either may be 0. */
static void link_gaps(struct pool_chunk *chunk, size_t previous, size_t next) {
    if (previous == 0) {
        chunk->first_gap = (uint16_t)next;
    } else {
        write_gap(chunk, previous, read_gap(chunk, previous).length, next);
    }
}

/* Each length up to 128 has a bin. From there on, each doubling has eight. */
static unsigned bin_of(size_t length) {
    ASSERT(length >= WORD_ALIGNMENT && length < LARGEST_POOL_CHUNK);
    size_t words = length / WORD_ALIGNMENT;
    unsigned doublings = words < 16 ? 0 : highest_bit(words) - 3;
    return doublings * 8 + (unsigned)(words >> doublings);
}

static bool is_empty(const struct pool_chunk *chunk) {
    return chunk->longest == chunk->size - HEADER;
}

static void unfile(struct pool_chunks *chunks, struct pool_chunk *chunk) {
    ASSERT((chunk->link == NULL) == (chunk->longest == 0));
    if (chunk->link == NULL) {
        return;
    }
    *chunk->link = chunk->next;
    if (chunk->next != NULL) {
        chunk->next->link = chunk->link;
    }
    chunk->link = NULL;
    unsigned bin = bin_of(chunk->longest);
    if (chunks->bins[bin] == NULL) {
        chunks->occupied &= ~(UINT64_C(1) << bin);
    }
}

/* Notes a chunk's longest gap, and moves it to the front of the list where it then belongs. */
static void refile(struct pool_chunks *chunks, struct pool_chunk *chunk, size_t longest) {
    unfile(chunks, chunk);
    chunk->longest = (uint16_t)longest;
    if (longest == 0) {
        return;
    }
    if (is_empty(chunk)) {
        chunk->link = &chunks->empty;
    } else {
        chunk->link = &chunks->bins[bin_of(longest)];
        chunks->occupied |= UINT64_C(1) << bin_of(longest);
    }
    chunk->next = *chunk->link;
    if (chunk->next != NULL) {
        chunk->next->link = &chunk->next;
    }
    *chunk->link = chunk;
}

struct stretch chunks_add(struct pool_chunks *chunks, scal_resource *pool, size_t size,
                          size_t alignment) {
    size_t overhead = HEADER + (alignment > WORD_ALIGNMENT ? alignment - WORD_ALIGNMENT : 0);
    /* A young pool, or one with a low limit, takes smaller chunks. */
    size_t bytes = size_min(size_min(pool->reserved / 2, pool->limit / 64), LARGEST_POOL_CHUNK);
    bytes = size_max(bytes, SMALLEST_CHUNK);
    bytes -= (bytes - overhead) % size;
    struct pool_chunk *chunk = upstream_take_chunk(pool, overhead + size, &bytes);
    if (chunk == NULL) {
        return (struct stretch){NULL, 0};
    }
    *chunk = (struct pool_chunk){.size = (uint16_t)bytes};
    address_tree_insert(&chunks->by_address, &chunk->node);
    POISON((char *)chunk + HEADER, bytes - HEADER);
    return (struct stretch){(char *)chunk + HEADER, bytes - HEADER};
}

/* As chunks_take(), from the shortest gap of `chunk` that will do. */
static struct stretch take_from(struct pool_chunks *chunks, struct pool_chunk *chunk, size_t size,
                                size_t alignment, bool wants_all) {
    struct gap best = {0, UINT16_MAX};
    size_t best_offset = 0;
    size_t before_best = 0;
    size_t longest_other = 0;
    for (size_t previous = 0, offset = chunk->first_gap; offset != 0;) {
        struct gap gap = read_gap(chunk, offset);
        if (gap.length < best.length &&
            gap.length >= padding_for((char *)chunk + offset, alignment) + size) {
            longest_other = best_offset != 0 ? size_max(longest_other, best.length) : longest_other;
            best = gap;
            best_offset = offset;
            before_best = previous;
        } else {
            longest_other = size_max(longest_other, gap.length);
        }
        previous = offset;
        offset = gap.next;
    }
    if (best_offset == 0) {
        return (struct stretch){NULL, 0};
    }
    char *start = (char *)chunk + best_offset;
    size_t taken = wants_all ? best.length : padding_for(start, alignment) + size;
    size_t left = best.length - taken;
    if (left != 0) {
        write_gap(chunk, best_offset + taken, left, best.next);
    }
    link_gaps(chunk, before_best, left != 0 ? best_offset + taken : best.next);
    refile(chunks, chunk, size_max(longest_other, left));
    chunks->gap_bytes -= taken;
    return (struct stretch){start, taken};
}

static struct stretch take_from_list(struct pool_chunks *chunks, struct pool_chunk *chunk,
                                     size_t size, size_t alignment, bool wants_all) {
    for (int tries = 0; chunk != NULL && tries < TRIES_IN_A_BIN; tries++, chunk = chunk->next) {
        if (chunk->longest >= size) {
            struct stretch taken = take_from(chunks, chunk, size, alignment, wants_all);
            if (taken.start != NULL) {
                return taken;
            }
        }
    }
    return (struct stretch){NULL, 0};
}

struct stretch chunks_take(struct pool_chunks *chunks, size_t size, size_t alignment,
                           bool wants_all) {
    if (size > LARGEST_POOL_CHUNK - HEADER) {
        return (struct stretch){NULL, 0};
    }
    uint64_t bins = chunks->occupied >> bin_of(size) << bin_of(size);
    for (; bins != 0; bins &= bins - 1) {
        struct stretch taken =
            take_from_list(chunks, chunks->bins[lowest_bit(bins)], size, alignment, wants_all);
        if (taken.start != NULL) {
            return taken;
        }
    }
    return take_from_list(chunks, chunks->empty, size, alignment, wants_all);
}

static bool holds(const struct pool_chunk *chunk, const void *address) {
    return (uintptr_t)address - (uintptr_t)chunk < chunk->size;
}

static struct pool_chunk *chunk_holding(struct pool_chunks *chunks, const void *address) {
    /* The root is the chunk that was found last, and blocks tend to be freed in runs. */
    struct pool_chunk *chunk = (struct pool_chunk *)chunks->by_address;
    ASSERT(chunk != NULL);
    if (!holds(chunk, address)) {
        chunk = (struct pool_chunk *)address_tree_floor(&chunks->by_address, (uintptr_t)address);
    }
    ASSERT(chunk != NULL && holds(chunk, address));
    return chunk;
}

void chunks_release(struct pool_chunks *chunks, void *start, size_t length) {
    struct pool_chunk *chunk = chunk_holding(chunks, start);
    size_t offset = (size_t)((char *)start - (char *)chunk);
    ASSERT(offset >= HEADER && offset + length <= chunk->size);
    ASSERT(length != 0 && (offset | length) % WORD_ALIGNMENT == 0);
    POISON(start, length);
    chunks->gap_bytes += length;

    size_t previous = 0;
    struct gap before = {chunk->first_gap, 0};
    while (before.next != 0 && before.next < offset) {
        previous = before.next;
        before = read_gap(chunk, previous);
    }
    /* Bytes that overlap a gap have been freed twice, or with the wrong size. */
    ASSERT(previous + before.length <= offset);
    ASSERT(before.next == 0 || offset + length <= before.next);

    size_t next = before.next;
    if (offset + length == next) {
        struct gap after = read_gap(chunk, next);
        length += after.length;
        next = after.next;
    }
    if (previous + before.length == offset) {
        offset = previous;
        length += before.length;
    } else {
        link_gaps(chunk, previous, offset);
    }
    write_gap(chunk, offset, length, next);
    if (length > chunk->longest) {
        refile(chunks, chunk, length);
    }
}

bool chunks_give_back_empty(struct pool_chunks *chunks, scal_resource *pool) {
    bool had_any = chunks->empty != NULL;
    while (chunks->empty != NULL) {
        struct pool_chunk *chunk = chunks->empty;
        ASSERT(is_empty(chunk) && chunks->gap_bytes >= chunk->longest);
        chunks->gap_bytes -= chunk->longest;
        unfile(chunks, chunk);
        address_tree_remove(&chunks->by_address, &chunk->node);
        upstream_give_back(pool, chunk, chunk->size, WORD_ALIGNMENT);
    }
    return had_any;
}

void chunks_give_back_all(struct pool_chunks *chunks, scal_resource *pool) {
    while (chunks->by_address != NULL) {
        struct pool_chunk *chunk = (struct pool_chunk *)address_tree_pop(&chunks->by_address);
        upstream_give_back(pool, chunk, chunk->size, WORD_ALIGNMENT);
    }
    *chunks = (struct pool_chunks){0};
}
