/* The space for a record's values. */
#ifndef SCAL_RECORD_STORAGE_H
#define SCAL_RECORD_STORAGE_H

#include "containers/engines/record.h"

/* The positions that the record has space for. */
static inline size_t record_space(const struct node *record) {
    return node_is_extended(record)
               ? (size_t)node_extension(record)->inline_count + record_block_of(record)->capacity
               : record->capacity;
}

/* Gives the record space for exactly `space` positions, with some or all of them in a block. */
scal_status record_set_space(struct node *record, size_t space);

size_t record_bytes(const struct node *record);

/* Frees the block and lets go of the shape, which leaves a blank node. */
void record_release(struct node *record);

#endif
