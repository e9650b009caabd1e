/* A container's own order or hash, and the state of its callbacks. */
#ifndef SCAL_RULES_H
#define SCAL_RULES_H

#include "containers/node.h"

/* Gives `node` a copy of the rules in `options`, if there are any, in its inner allocator. */
scal_status rules_install(struct node *node, const scal_options *options);

/* Fills the fields of `options` that rules cover. `rules` may be NULL. */
void rules_describe(const struct rules *rules, scal_options *options);

void rules_release(struct rules *rules);

static inline struct rules *rules_retain(struct rules *rules) {
    if (rules != NULL) {
        /* A move can leave two containers, for two threads, with one set of rules. */
        __atomic_fetch_add(&rules->references, 1, __ATOMIC_RELAXED);
    }
    return rules;
}

static inline void *rules_state(const struct rules *rules) {
    void *address = slot_address(&rules->state);
    return slot_tag(&rules->state) == TAG_OBJECT ? object_address(address) : address;
}

#endif
