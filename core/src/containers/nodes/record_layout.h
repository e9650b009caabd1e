/* Where the fields of a record lie. engines/record.c changes them.
 *
 * The value at each position belongs to the shape's key at that position. A record need not use all
 * of its shape: a nil value, or a position past its extent, means that it lacks that field.
 *
 *     inline     | shape | ... | id | x | nil |
 *     extended   | shape | ... | extension | id | x |  ->  | header | y | name | nil |
 */
#ifndef SCAL_RECORD_LAYOUT_H
#define SCAL_RECORD_LAYOUT_H

#include "containers/nodes/node.h"

/* The values of an extended record that are not in the node. */
struct record_block {
    unsigned capacity : 13;
    unsigned first : 13;   /* the record has no field before this position */
    unsigned reshapes : 6; /* costly changes of its shape: see is_restless() */
    struct slot values[];
};

static inline struct record_block *record_block_of(const struct node *record) {
    return extension_block(node_extension(record));
}

/* The positions that record_value() takes. */
static ALWAYS_INLINE size_t record_extent(const struct node *record) {
    return LIKELY(record->count != EXTENDED) ? record->capacity : node_extension(record)->extent;
}

static ALWAYS_INLINE struct slot *record_value(struct node *record, size_t position) {
    ASSERT(node_is(record, SHARES_KEYS) && record->is_inline);
    if (LIKELY(record->count != EXTENDED)) {
        return &node_inline_slots(record)[position];
    }
    size_t inline_count = node_extension(record)->inline_count;
    return position < inline_count ? &node_inline_slots(record)[1 + position]
                                   : &record_block_of(record)->values[position - inline_count];
}

/* The value at any position, SCAL_NO_INDEX included; NULL if the record has none there. */
static ALWAYS_INLINE struct slot *record_field(struct node *record, size_t position) {
    if (position >= record_extent(record)) {
        return NULL;
    }
    struct slot *value = record_value(record, position);
    return !slot_is_nil(value) ? value : NULL;
}

/* Where records with the shape of this one have a key, for record_field(); or SCAL_NO_INDEX. */
static inline size_t record_position(const struct node *record, const scal_value *key) {
    return key->type == SCAL_VALUE_STRING ? shape_find(record->shape, key->as.string)
                                          : SCAL_NO_INDEX;
}

/* The position after the last field. */
static inline size_t record_end(struct node *record) {
    size_t end = record_extent(record);
    while (end != 0 && slot_is_nil(record_value(record, end - 1))) {
        end--;
    }
    return end;
}

#endif
