#include "values/locals.h"

enum { SMALLEST_SPARE = 16 };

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

/* Looks only at the head of each list, so that it takes constant time. */
static char *take_listed(struct outgrown *outgrown, size_t size) {
    for (size_t size_class = class_for(size); size_class < OUTGROWN_CLASSES; size_class++) {
        struct spare_block *spare = outgrown->lists[size_class];
        if (spare != NULL && spare->size >= size) {
            outgrown->lists[size_class] = spare->next;
            list_spare(outgrown, (char *)spare + size, spare->size - size);
            return (char *)spare;
        }
    }
    return NULL;
}

static void *take_spare(scal_resource *resource, size_t wanted) {
    /* An arena gives a large block a header, which a spare one lacks. */
    if (!resource->is_monotonic || wanted >= BUMP_LIMIT) {
        return NULL;
    }
    struct outgrown *outgrown = &locals_of(resource)->outgrown;
    size_t size = round_up(wanted, WORD_ALIGNMENT);
    char *block = take_listed(outgrown, size);
    if (block == NULL && size <= outgrown->run_size) {
        block = outgrown->run;
        outgrown->run += size;
        outgrown->run_size -= size;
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
    if ((uintptr_t)block != (uintptr_t)outgrown->run + outgrown->run_size) {
        list_spare(outgrown, outgrown->run, outgrown->run_size);
        outgrown->run = block;
        outgrown->run_size = 0;
    }
    outgrown->run_size += size;
}
