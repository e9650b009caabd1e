#include "containers/engines/growth.h"

#include "resources/upstream.h"

enum {
    /* The least step is this part of the capacity, so that growth stays geometric at a limit. */
    LEAST_STEP_DIVISOR = 64,
    /* A block up to this size may well come from memory that the resource already has. */
    SMALL_BLOCK = 4 << 10
};

/* A guess at the bytes that the limits leave. An arena may already hold all that they allow. */
static size_t room_left(const scal_resource *resource) {
    size_t at_hand = (uintptr_t)resource->end - (uintptr_t)resource->cursor;
    return size_max(upstream_room(resource), at_hand);
}

scal_status grow_storage(struct node *node, size_t capacity, size_t wanted, size_t width,
                         capacity_setter set_capacity) {
    ASSERT(wanted > capacity);
    size_t least = size_max(wanted, capacity + capacity / LEAST_STEP_DIVISOR);
    size_t tried = size_max(least, grown_capacity(capacity, wanted, width));
    if (size_product(tried, width) > SMALL_BLOCK) {
        size_t share = room_left(node_resource(node)) / 2 / width;
        tried = size_max(least, capacity + size_min(tried - capacity, share));
    }
    for (;;) {
        scal_status status = set_capacity(node, tried);
        if (status != SCAL_NO_MEMORY || tried == least || !scal_error_is_shortage()) {
            return status;
        }
        tried = size_max(least, capacity + (tried - capacity) / 4);
    }
}
