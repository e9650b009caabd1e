#include "support/parcel.h"

enum { BLOCK_SIZE = 5 };

struct parcel_counts parcels;

int parcel_number(const void *object) {
    const struct parcel *self = object;
    return self->block != NULL ? self->number : -1;
}

static scal_status start(void *object, int number, void *block, scal_allocator *allocator) {
    block = block != NULL ? block : scal_allocate(scal_allocator_outer(allocator), BLOCK_SIZE, 1);
    if (block == NULL) {
        return SCAL_NO_MEMORY;
    }
    *(struct parcel *)object = (struct parcel){number, block, scal_allocator_retain(allocator)};
    parcels.live++;
    return SCAL_OK;
}

static scal_status construct(void *object, const void *argument, scal_allocator *allocator) {
    return start(object, (int)(intptr_t)argument, NULL, allocator);
}

static scal_status copy(void *object, const void *source, scal_allocator *allocator) {
    parcels.copies++;
    return start(object, ((const struct parcel *)source)->number, NULL, allocator);
}

/* The block changes hands only within one resource. */
static scal_status move(void *object, void *source, scal_allocator *allocator) {
    struct parcel *from = source;
    void *block = NULL;
    if (scal_allocator_equal(allocator, from->allocator)) {
        block = from->block;
        from->block = NULL;
    }
    parcels.moves++;
    return start(object, from->number, block, allocator);
}

static void restore(void *source, void *object) {
    struct parcel *to = source;
    struct parcel *from = object;
    if (to->block == NULL && scal_allocator_equal(to->allocator, from->allocator)) {
        to->block = from->block;
        from->block = NULL;
    }
}

static void destroy(void *object) {
    struct parcel *self = object;
    scal_deallocate(scal_allocator_outer(self->allocator), self->block, BLOCK_SIZE, 1);
    scal_allocator_release(self->allocator);
    parcels.live--;
}

static uint64_t hash(const void *object) {
    return (uint64_t)((const struct parcel *)object)->number;
}

static bool equal(const void *left, const void *right) { return hash(left) == hash(right); }

const scal_type parcel_type = {
    .name = "parcel",
    .size = sizeof(struct parcel),
    .uses_allocator = true,
    .construct = construct,
    .copy = copy,
    .move = move,
    .destroy = destroy,
    .equal = equal,
    .hash = hash,
    .restore = restore,
};

scal_value parcel(int number) { return scal_construct(&parcel_type, (void *)(intptr_t)number); }
