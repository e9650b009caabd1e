/* The changes of an update, kept so that a failure can take them all back.
 *
 * Most assignments put a number where a number was. Those are made at once, while the element is in
 * the cache, and the journal notes the old values a strip at a time: an overwrite.
 *
 * Any other assignment may add or erase a key, or drop something that a later strip will read. It
 * is built and put off until every element has been read: a deferred write. Those are then made in
 * turn, and only when the last has succeeded is anything erased or dropped. */
#ifndef SCAL_QUERY_JOURNAL_H
#define SCAL_QUERY_JOURNAL_H

#include "query/evaluation/scan.h"

struct journal {
    struct scan *scan;
    struct overwrite *latest_overwrite;
    struct overwrite *prepared;
    uint32_t *spare_tails; /* for a whole strip; the next overwrite that needs tails takes them */
    struct deferred_write *first_deferred, *last_deferred;
};

/* An overwrite of the selection has three steps. The first makes room for the old values, so that
 * nothing can fail after the second, in which the caller exchanges them. They are the elements of
 * `node`; or, with a `key`, that field of each element; or, with `parents` too, of each of those.
 */
scal_status journal_prepare(struct journal *journal, struct node *node, const scal_value *key,
                            const struct lanes *parents, struct lane_buffer *room);

/* `old` own nothing. They may lie elsewhere than in the room. */
void journal_note(struct journal *journal, const struct lanes *old);

/* Defers `node[key] = value`, for the element of the source at `position`. If `key` is NULL, it is
 * that element itself that is replaced. */
scal_status journal_defer(struct journal *journal, struct node *node, const struct lane *key,
                          const struct lane *value, size_t position);

/* If `status` is SCAL_OK, makes the deferred writes. If either fails, takes everything back. */
scal_status journal_end(struct journal *journal, scal_status status);

#endif
