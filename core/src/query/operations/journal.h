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
    struct deferred_write *first_deferred, *last_deferred;
};

/* Notes that the values `old`, which own nothing, are about to be overwritten for the selection.
 * They are the elements of `node`; or, with a `key`, that field of each element. */
scal_status journal_note_elements(struct journal *journal, struct node *node, const scal_value *key,
                                  const struct lanes *old);

/* The same for a field of `parents`, which are records. */
scal_status journal_note_members(struct journal *journal, const struct lanes *parents,
                                 const scal_value *key, const struct lanes *old);

/* Defers `node[key] = value`, for the element of the source at `position`. If `key` is NULL, it is
 * that element itself that is replaced. */
scal_status journal_defer(struct journal *journal, struct node *node, const struct slot *key,
                          const struct slot *value, size_t position);

/* If `status` is SCAL_OK, makes the deferred writes. If either fails, takes everything back. */
scal_status journal_end(struct journal *journal, scal_status status);

#endif
