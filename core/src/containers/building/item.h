/* An item is an entry that has been built, and is not stored yet. Whoever has it must store it or
 * drop it. */
#ifndef SCAL_ITEM_H
#define SCAL_ITEM_H

#include "containers/building/build.h"

/* What a kind does not have is nil. */
struct item_slots {
    struct slot key;
    struct slot value;
};

static inline void item_drop(struct item_slots item, const struct node *node) {
    slot_drop(item.key, node_allocator(node));
    slot_drop(item.value, node_allocator(node));
}

/* The two halves of build_entry(). The second drops the key if it fails. */
scal_status build_checked_key(struct builder *builder, struct node *node, scal_value key,
                              struct slot *slot);
scal_status complete_item(struct builder *builder, struct node *node, const scal_value *value,
                          struct item_slots *item);

/* Checks and builds a key, and its value unless `node` is a set. */
scal_status build_entry(struct builder *builder, struct node *node, const scal_entry *entry,
                        struct item_slots *item);

/* These store an item, or drop it. For a key that is present, a map takes the new value. */
scal_status populate_add(struct node *node, struct item_slots item);
scal_status populate_append_sorted(struct node *node, struct item_slots item);
scal_status populate_append(struct node *node, struct slot value);

/* Appends every element of an input. After a failure, some may be there. */
scal_status populate_sequence(struct builder *builder, struct node *node, struct input *input);

/* Readies a node for `count` more entries, so that adding them leaves the positions of the others
 * as they are. Unlike node_reserve_more(), it lets a record stay one; so an add may still fail. */
scal_status node_expect(struct node *node, size_t count);

#endif
