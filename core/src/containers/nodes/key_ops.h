/* A container's own order or hash, and the state of its callbacks. */
#ifndef SCAL_KEY_OPS_H
#define SCAL_KEY_OPS_H

#include "containers/nodes/node.h"

/* Gives `node` a copy of the rules in `options`, if there are any, in its inner allocator. */
scal_status key_ops_install(struct node *node, const scal_options *options);

/* Fills the fields of `options` that rules cover. `key_ops` may be NULL. */
void key_ops_describe(const struct key_ops *key_ops, scal_options *options);

static inline struct key_ops *key_ops_retain(struct key_ops *key_ops) {
    if (key_ops != NULL) {
        /* A move can leave two containers, for two threads, with one set of rules. */
        atomic_fetch_add_explicit(&key_ops->references, 1, memory_order_relaxed);
    }
    return key_ops;
}

static inline void *key_ops_state(const struct key_ops *key_ops) {
    void *address = slot_address(&key_ops->state);
    return slot_tag(&key_ops->state) == TAG_OBJECT ? object_address(address) : address;
}

#endif
