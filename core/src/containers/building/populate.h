/* Filling a container with many elements at once. */
#ifndef SCAL_POPULATE_H
#define SCAL_POPULATE_H

#include "containers/building/build.h"

/* An entry that is built but not yet stored. What a kind does not have is nil. */
struct item_slots {
    struct slot key;
    struct slot value;
};

static inline void item_drop(struct item_slots item, const struct node *node) {
    slot_drop(item.key, node_allocator(node));
    slot_drop(item.value, node_allocator(node));
}

/* Checks and builds a key, and its value unless `node` is a set. */
scal_status build_entry(struct builder *builder, struct node *node, const scal_entry *entry,
                        struct item_slots *item);

/* These store an item, or drop it. For a key that is present, a map takes the new value. */
scal_status populate_add(struct node *node, struct item_slots item);
scal_status populate_append_sorted(struct node *node, struct item_slots item);
scal_status populate_append(struct node *node, struct slot value);

/* Appends every element of an input. After a failure, some may be there. */
scal_status populate_sequence(struct builder *builder, struct node *node, struct input *input);

/* Adds what `source` holds, read as this kind reads its `init`. A node that `is_new` is about to be
 * dropped on a failure; any other is left as it was. The caller guards one that calls back. */
scal_status populate(struct builder *builder, struct node *node, const scal_value *source,
                     bool is_new);

#endif
