/* Operations over a whole container.
 *
 * The elements of a map are its values, and those of a set its keys. A range runs from `from` up
 * to, not including, `to`, and is clipped to the size. A new container goes into `target`, or where
 * a copy would when that is NULL.
 */
#ifndef SCAL_ALGORITHM_H
#define SCAL_ALGORITHM_H

#include "scal/container.h"

SCAL_BEGIN_DECLARATIONS

/* Zero is the default of every field; NULL stands for all defaults. */
typedef struct scal_sort_options {
    scal_value by; /* order nested containers by their value under this key */
    bool descending;
    scal_predicate less;
    void *state;       /* for `less` */
    void *reserved[3]; /* must be zero */
} scal_sort_options;

/* Sorts a sequence, stably. Scratch memory comes from its resource. A failure changes nothing. */
SCAL_API scal_status scal_sort(const scal_container *container, const scal_sort_options *options);

/* One of the keys that scal_sort_by() orders nested containers by. */
typedef struct scal_sort_field {
    scal_value key; /* a string, a number, a boolean or a pointer */
    bool descending;
} scal_sort_field;

/* As scal_sort(), by the first of `count` fields, where that ties by the second, and so on. In
 * `options`, `by` must be nil, `descending` reverses every field, and `less` compares each. */
SCAL_API scal_status scal_sort_by(const scal_container *container, const scal_sort_field *fields,
                                  size_t count, const scal_sort_options *options);

/* Adds what scal_create() would take from `source`: all of it, or nothing. */
SCAL_API scal_status scal_extend(const scal_container *container, scal_value source);

/* Replaces a range of a sequence by copies of `value`. */
SCAL_API scal_status scal_fill(const scal_container *container, scal_value value, size_t from,
                               size_t to);

/* Creates a sequence of the same kind from a range. */
SCAL_API scal_status scal_slice(const scal_container *container, size_t from, size_t to,
                                scal_allocator *target, scal_container *created);

/* Reverses a sequence in place. */
SCAL_API scal_status scal_reverse(const scal_container *container);

/* Reads the key of the first element equal to `value`, or nil. A string can also be searched for
 * a string. The index `from` applies to sequences. */
SCAL_API scal_status scal_find(const scal_container *container, scal_value value, size_t from,
                               scal_value *key);

/* Counts the entries of a key, or the equal elements of a sequence. For a bitvector nil means true.
 */
SCAL_API scal_status scal_count(const scal_container *container, scal_value key, size_t *count);

/* Writes a range of strings and numbers, with `separator` (a string, or nil) between them. */
SCAL_API scal_status scal_concat(const scal_container *container, scal_value separator, size_t from,
                                 size_t to, const scal_writer *writer);

/* Adds up numbers: an integer, wrapping around, unless one is a float. Packed floats are added in
 * 16 interleaved sums, which round alike on every processor but not as a plain loop does. */
SCAL_API scal_status scal_sum(const scal_container *container, scal_value *result);

/* Reads the least element in the default order; nil when empty. NaNs count only if all are NaN. */
SCAL_API scal_status scal_min(const scal_container *container, scal_value *result);

/* Reads the greatest element, by the rules of scal_min(). */
SCAL_API scal_status scal_max(const scal_container *container, scal_value *result);

/* Reads the bytes that a container takes, with all that is nested in it: about what it adds to the
 * `used` of its resources. Of a string or keys that it shares with others, it counts its part. */
SCAL_API scal_status scal_sizeof(const scal_container *container, size_t *size);

/* Creates a vector of the keys. */
SCAL_API scal_status scal_keys(const scal_container *container, scal_allocator *target,
                               scal_container *created);

/* Creates a vector of the elements. */
SCAL_API scal_status scal_values(const scal_container *container, scal_allocator *target,
                                 scal_container *created);

/* Creates a set like `container` with the keys of either; of a repeated key, the larger count.
 * `other` is a set, or anything that scal_create() can make one from. */
SCAL_API scal_status scal_union(const scal_container *container, scal_value other,
                                scal_allocator *target, scal_container *created);

/* As scal_union(), with the keys of both; of a repeated key, the smaller count. */
SCAL_API scal_status scal_intersection(const scal_container *container, scal_value other,
                                       scal_allocator *target, scal_container *created);

/* As scal_union(), with the keys that `other` lacks; of a repeated key, the surplus. */
SCAL_API scal_status scal_difference(const scal_container *container, scal_value other,
                                     scal_allocator *target, scal_container *created);

/* Creates the bitwise and of two bitvectors of one length. */
SCAL_API scal_status scal_bits_and(const scal_container *left, const scal_container *right,
                                   scal_allocator *target, scal_container *created);

/* Creates their bitwise or. */
SCAL_API scal_status scal_bits_or(const scal_container *left, const scal_container *right,
                                  scal_allocator *target, scal_container *created);

/* Creates their bitwise exclusive or. */
SCAL_API scal_status scal_bits_xor(const scal_container *left, const scal_container *right,
                                   scal_allocator *target, scal_container *created);

/* Creates the complement of a bitvector. */
SCAL_API scal_status scal_bits_not(const scal_container *container, scal_allocator *target,
                                   scal_container *created);

SCAL_END_DECLARATIONS

#endif
