/* Handles inside the library. A handle names a node, the resource that the node lies in, and that
 * resource's epoch; so it can be checked without touching memory that a reset has freed. */
#ifndef SCAL_HANDLE_H
#define SCAL_HANDLE_H

#include "containers/nodes/node.h"

/* A stamp is the epoch, above the kind, which is for the message once the node is gone. */
enum { STAMP_KIND_BITS = 8 };

/* A checking build sets the kind's top bit in a handle that was read from a parent. */
#ifdef SCAL_CHECKING
enum { STAMP_BORROWED = 1 << (STAMP_KIND_BITS - 1) };
#else
enum { STAMP_BORROWED = 0 };
#endif

static inline scal_container handle_make(void *node, scal_resource *resource, scal_kind kind) {
    return (scal_container){node, resource, resource->epoch << STAMP_KIND_BITS | kind};
}

static ALWAYS_INLINE scal_container handle_of(struct node *node) {
    if (UNLIKELY(node->is_registered)) {
        /* No reset touches the metadata, so the epoch is one that never passes. */
        return (scal_container){node, node_registration(node)->metadata_home,
                                UINT64_MAX << STAMP_KIND_BITS | node_kind(node)};
    }
    return handle_make(node, node_resource(node), node_kind(node));
}

static inline scal_kind handle_kind(const scal_container *handle) {
    return (scal_kind)(handle->private_stamp & ((1U << STAMP_KIND_BITS) - 1 - STAMP_BORROWED));
}

static inline void handle_mark_held(scal_container *handle) {
    handle->private_stamp &= ~(uint64_t)STAMP_BORROWED;
}

/* Whether the memory that the handle points at is still there. */
static inline bool handle_is_current(const scal_container *handle) {
    return handle->private_node != NULL &&
           handle->private_stamp >> STAMP_KIND_BITS >= handle->private_resource->epoch;
}

static inline bool handle_is_in_image(const scal_container *handle) {
    return handle_is_current(handle) && handle->private_resource->is_read_only;
}

/* The node, or NULL for a container that has ended or lies in an image. */
static inline struct node *handle_node(const scal_container *handle) {
    if (LIKELY(handle_is_current(handle) && !handle->private_resource->is_read_only)) {
        struct node *node = handle->private_node;
        return LIKELY(!node_has_ended(node)) ? node : NULL;
    }
    return NULL;
}

/* Says why a handle cannot be written through. */
COLD scal_status handle_refuse_write(const scal_container *handle);

/* The same, in a form from which analyzers can tell that it is never SCAL_OK. */
static inline scal_status handle_refusal(const scal_container *handle) {
    scal_status status = handle_refuse_write(handle);
    return status != SCAL_OK ? status : SCAL_RELEASED;
}

static inline scal_status handle_writable(const scal_container *handle, struct node **node) {
    *node = handle_node(handle);
    if (LIKELY(*node != NULL && !(*node)->is_frozen && !(*node)->is_busy)) {
        return SCAL_OK;
    }
    return handle_refusal(handle);
}

/* Turns a pending node into a root with one handle. */
scal_container handle_adopt(struct node *node);

NOINLINE void slot_read_rare(const struct slot *slot, scal_value *value);

static ALWAYS_INLINE void slot_read(const struct slot *slot, scal_value *value) {
    unsigned tag = slot_tag(slot);
    value->transfer = SCAL_COPY;
    if (tag == TAG_INTEGER) {
        value->type = SCAL_VALUE_INTEGER;
        value->as.integer = slot_integer(slot);
    } else if (tag == TAG_FLOAT) {
        value->type = SCAL_VALUE_FLOAT;
        value->as.number = slot_float(slot);
    } else if (slot_is_string(slot)) {
        value->type = SCAL_VALUE_STRING;
        value->as.string = slot_string(slot);
    } else if (tag == TAG_NODE) {
        value->type = SCAL_VALUE_CONTAINER;
        value->as.container = handle_of(slot_address(slot));
        value->as.container.private_stamp |= STAMP_BORROWED;
    } else {
        slot_read_rare(slot, value);
    }
}

#endif
