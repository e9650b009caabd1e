/* Sequences (vector, deque, list, bitvector, string, pair, tuple) and adaptors. */
#ifndef SCAL_SEQUENCE_H
#define SCAL_SEQUENCE_H

#include "scal/container.h"

SCAL_BEGIN_DECLARATIONS

/* The numbers of a packed vector or the bytes of a string, good until its length next changes. */
typedef struct scal_buffer {
    void *data; /* may be NULL when empty; a string's bytes are followed by a zero */
    size_t count;
    scal_packing packing;
    bool writable;
} scal_buffer;

/* Reads an element; nil outside the sequence. */
SCAL_API scal_status scal_at(const scal_container *container, size_t index, scal_value *result);

/* Replaces an element, or appends when `index` is the size. */
SCAL_API scal_status scal_set_at(const scal_container *container, size_t index, scal_value value);

/* Appends to a sequence, or adds to an adaptor. */
SCAL_API scal_status scal_push(const scal_container *container, scal_value value);

/* Prepends to a deque or a list. */
SCAL_API scal_status scal_push_front(const scal_container *container, scal_value value);

/* Reads what scal_pop() would remove; nil when empty. */
SCAL_API scal_status scal_peek(const scal_container *container, scal_value *result);

/* Removes the last element of a sequence or a stack, the oldest of a queue, the least of a priority
 * queue. Does nothing when empty. */
SCAL_API scal_status scal_pop(const scal_container *container);

/* Adds the pair (priority, value) to a priority queue, without the caller making one. */
SCAL_API scal_status scal_push_priority(const scal_container *container, scal_value priority,
                                        scal_value value);

/* Reads the pair that scal_pop() would remove from a priority queue: its priority as the key, and
 * its value. Both are nil when the queue is empty. Any other element is a bad argument. */
SCAL_API scal_status scal_peek_priority(const scal_container *container, scal_entry *entry);

/* Removes the first element of a deque or a list. Does nothing when empty. */
SCAL_API scal_status scal_pop_front(const scal_container *container);

/* Inserts before `index`, which may be the size. */
SCAL_API scal_status scal_insert(const scal_container *container, size_t index, scal_value value);

/* Removes the element at `index`. */
SCAL_API scal_status scal_remove(const scal_container *container, size_t index);

/* Removes the element at `index`, and moves the last into its place. O(1), except in a list. */
SCAL_API scal_status scal_swap_remove(const scal_container *container, size_t index);

/* Removes the elements from `from` up to, not including, `to`; both are clipped to the size.
 * `count` may be NULL. */
SCAL_API scal_status scal_remove_range(const scal_container *container, size_t from, size_t to,
                                       size_t *count);

/* Cuts or extends a vector, bitvector, string or deque to `size` elements. New ones copy `filler`;
 * for nil they are 0 where elements are numbers, else false. */
SCAL_API scal_status scal_resize(const scal_container *container, size_t size, scal_value filler);

/* Makes room for `size` elements in a vector, bitvector, string, deque or hashed kind, and keeps it
 * when the container empties. */
SCAL_API scal_status scal_reserve(const scal_container *container, size_t size);

/* Reads how many elements fit without growing. */
SCAL_API scal_status scal_capacity(const scal_container *container, size_t *size);

/* Gives back the room that a container of any kind does not need. Its elements keep theirs. */
SCAL_API scal_status scal_shrink(const scal_container *container);

/* Exposes a packed vector or a string without a copy. */
SCAL_API scal_status scal_buffer_of(const scal_container *container, scal_buffer *buffer);

SCAL_END_DECLARATIONS

#endif
