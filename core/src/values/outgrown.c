#include "values/locals.h"

enum { SMALLEST_SPARE = 16, WORTH_JOINING = 2 << 10 };

struct spare_block {
    struct spare_block *next;
    size_t size;
};

static size_t class_for(size_t size) {
    size_t size_class = 0;
    while (size_class + 1 < OUTGROWN_CLASSES && size >= (size_t)SMALLEST_SPARE
                                                            << (size_class + 1)) {
        size_class++;
    }
    return size_class;
}

static void list_spare(struct outgrown *outgrown, char *start, size_t size) {
    if (size >= SMALLEST_SPARE) {
        struct spare_block **list = &outgrown->lists[class_for(size)];
        struct spare_block *spare = (struct spare_block *)(void *)start;
        UNPOISON(spare, sizeof *spare);
        *spare = (struct spare_block){*list, size};
        *list = spare;
    }
}

/* Looks only at the first few of each list, so that it takes constant time. */
static char *take_listed(struct outgrown *outgrown, size_t size) {
    enum { MOST_TRIED = 8 };
    for (size_t size_class = class_for(size); size_class < OUTGROWN_CLASSES; size_class++) {
        struct spare_block **link = &outgrown->lists[size_class];
        for (int tried = 0; *link != NULL && tried < MOST_TRIED; tried++, link = &(*link)->next) {
            struct spare_block *spare = *link;
            /* A rest too small to list would be lost, and keep its neighbours apart for good. */
            if (spare->size == size || spare->size >= size + SMALLEST_SPARE) {
                *link = spare->next;
                list_spare(outgrown, (char *)spare + size, spare->size - size);
                return (char *)spare;
            }
        }
    }
    return NULL;
}

static struct spare_block *merge_by_address(struct spare_block *left, struct spare_block *right) {
    struct spare_block *merged = NULL;
    struct spare_block **tail = &merged;
    while (left != NULL && right != NULL) {
        struct spare_block **lower = (uintptr_t)left < (uintptr_t)right ? &left : &right;
        *tail = *lower;
        tail = &(*lower)->next;
        *lower = *tail;
    }
    *tail = left != NULL ? left : right;
    return merged;
}

/* Empties the lists into one, in order of address. Run n of this merge sort has 2^n blocks. */
static struct spare_block *take_all_sorted(struct outgrown *outgrown) {
    struct spare_block *runs[8 * sizeof(size_t)] = {NULL};
    for (size_t size_class = 0; size_class < OUTGROWN_CLASSES; size_class++) {
        while (outgrown->lists[size_class] != NULL) {
            struct spare_block *run = outgrown->lists[size_class];
            outgrown->lists[size_class] = run->next;
            run->next = NULL;
            size_t level = 0;
            for (; runs[level] != NULL; level++) {
                run = merge_by_address(runs[level], run);
                runs[level] = NULL;
            }
            runs[level] = run;
        }
    }
    struct spare_block *sorted = NULL;
    for (size_t level = 0; level < COUNT_OF(runs); level++) {
        sorted = merge_by_address(runs[level], sorted);
    }
    return sorted;
}

static NOINLINE void join_neighbours(struct outgrown *outgrown) {
    struct spare_block *next = take_all_sorted(outgrown);
    outgrown->fresh_bytes = outgrown->stale_count = 0;
    while (next != NULL) {
        char *start = (char *)next;
        size_t size = 0;
        for (; (char *)next == start + size; next = next->next) {
            size += next->size;
        }
        POISON(start, size);
        list_spare(outgrown, start, size);
        outgrown->stale_count++;
    }
}

static void *take_spare(scal_resource *resource, size_t wanted) {
    /* An arena gives a large block a header, which a spare one lacks. */
    if (!resource->is_monotonic || wanted >= BUMP_LIMIT) {
        return NULL;
    }
    struct outgrown *outgrown = &locals_of(resource)->outgrown;
    size_t size = round_up(wanted, WORD_ALIGNMENT);
    char *block = take_listed(outgrown, size);
    /* Joining visits every spare block, so it waits until enough new ones have come to pay for
     * that.
     */
    size_t enough = size_max(resource->used / 16, outgrown->stale_count * 2 * SMALLEST_SPARE);
    if (block == NULL && outgrown->fresh_bytes >= size_max(enough, WORTH_JOINING)) {
        join_neighbours(outgrown);
        block = take_listed(outgrown, size);
    }
    if (block != NULL) {
        UNPOISON(block, wanted);
    }
    return block;
}

void *growable_allocate(scal_resource *resource, size_t size) {
    void *block = take_spare(resource, size);
    return block != NULL ? block : resource_allocate(resource, size);
}

void *growable_resize(scal_resource *resource, void *block, size_t old_size, size_t new_size) {
    if (!resource->is_monotonic || new_size > MAX_REQUEST) {
        return resource_reallocate(resource, block, old_size, new_size);
    }
    void *moved =
        block != NULL ? resource->class->resize(resource, block, old_size, new_size) : NULL;
    if (moved == NULL) {
        moved = growable_allocate(resource, new_size);
        if (moved != NULL && block != NULL) {
            memcpy(moved, block, size_min(old_size, new_size));
            growable_free(resource, block, old_size);
        }
    }
    return moved;
}

void growable_free(scal_resource *resource, void *block, size_t size) {
    if (!resource->is_monotonic || block == NULL) {
        resource_free(resource, block, size);
        return;
    }
    if (size >= BUMP_LIMIT) {
        resource_free_scratch(resource, block, size);
        return;
    }
    struct outgrown *outgrown = &locals_of(resource)->outgrown;
    size = round_up(size, WORD_ALIGNMENT);
    POISON(block, size);
    list_spare(outgrown, block, size);
    outgrown->fresh_bytes += size;
}
