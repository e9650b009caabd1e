#include "support/parcel.h"

struct parcel_counts parcels;

int parcel_number(const void *object) {
    const struct parcel *self = object;
    return self->number != NULL ? *self->number : -1;
}

static scal_status wrap(void *object, int number, scal_allocator *allocator) {
    int *block = scal_allocate(scal_allocator_outer(allocator), sizeof number, _Alignof(int));
    if (block == NULL) {
        return SCAL_NO_MEMORY;
    }
    *block = number;
    *(struct parcel *)object = (struct parcel){block, allocator};
    parcels.live++;
    return SCAL_OK;
}

static scal_status construct(void *object, const void *argument, scal_allocator *allocator) {
    return wrap(object, (int)(intptr_t)argument, allocator);
}

static scal_status copy(void *object, const void *source, scal_allocator *allocator) {
    parcels.copies++;
    return wrap(object, parcel_number(source), allocator);
}

/* Between resources the source keeps its block, so that moving back has nothing to allocate. */
static scal_status move(void *object, void *source, scal_allocator *allocator) {
    struct parcel *from = source;
    parcels.moves++;
    if (allocator != NULL && !scal_allocator_equal(allocator, from->allocator)) {
        return wrap(object, parcel_number(source), allocator);
    }
    *(struct parcel *)object = *from;
    from->number = NULL;
    parcels.live++;
    return SCAL_OK;
}

static void destroy(void *object) {
    struct parcel *self = object;
    scal_deallocate(scal_allocator_outer(self->allocator), self->number, sizeof *self->number,
                    _Alignof(int));
    parcels.live--;
}

static bool equal(const void *left, const void *right) {
    return parcel_number(left) == parcel_number(right);
}

static uint64_t hash(const void *object) { return (uint64_t)parcel_number(object); }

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
};

scal_value parcel(int number) { return scal_construct(&parcel_type, (void *)(intptr_t)number); }
