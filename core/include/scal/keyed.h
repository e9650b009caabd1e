/* Maps and sets, sorted and hashed.
 *
 * A float key with an integer's value is that integer. Nil and NaN cannot be stored, and read as
 * absent. A container that is a key is compared by value, and is read-only. The default order is
 * booleans, numbers, strings by bytes, then pairs and tuples element by element.
 */
#ifndef SCAL_KEYED_H
#define SCAL_KEYED_H

#include "scal/container.h"

SCAL_BEGIN_DECLARATIONS

/* Reads the value of `key` (the first one, in a multimap; true, in a set), or nil. Works on every
 * kind: as keys, the elements of a sequence count from 1. */
SCAL_API scal_status scal_get(const scal_container *container, scal_value key, scal_value *result);

/* Follows `length` keys down nested containers. Nil when a step is missing. */
SCAL_API scal_status scal_get_path(const scal_container *container, const scal_value *path,
                                   size_t length, scal_value *result);

/* Does what `container[key] = value` does in Lua. A map stores, and a set adds for true; both erase
 * for nil. A sequence replaces or appends; nil pops its last element, and is ignored outside it. */
SCAL_API scal_status scal_set(const scal_container *container, scal_value key, scal_value value);

/* Follows all but the last of `length` keys, and does scal_set() there with the last. A step that
 * is missing, or is no container, is a bad argument. */
SCAL_API scal_status scal_set_path(const scal_container *container, const scal_value *path,
                                   size_t length, scal_value value);

/* Reads whether `key` is present. */
SCAL_API scal_status scal_has(const scal_container *container, scal_value key, bool *found);

/* Stores `value` under `key`. A multimap adds an entry; a map replaces, and erases for nil. */
SCAL_API scal_status scal_put(const scal_container *container, scal_value key, scal_value value);

/* Adds `key` to a set. `added` may be NULL. */
SCAL_API scal_status scal_add(const scal_container *container, scal_value key, bool *added);

/* Removes every entry of `key`. `count` may be NULL. */
SCAL_API scal_status scal_erase(const scal_container *container, scal_value key, size_t *count);

/* Removes one entry of a multi kind: the first of `key`, or unless `value` is nil, its first with
 * an equal value. `found` may be NULL. */
SCAL_API scal_status scal_erase_entry(const scal_container *container, scal_value key,
                                      scal_value value, bool *found);

/* Removes the entries of a sorted kind that scal_range() would visit. `count` may be NULL. */
SCAL_API scal_status scal_erase_range(const scal_container *container, scal_value from,
                                      scal_value to, size_t *count);

/* Removes up to `most` entries from the front: the oldest of a hashed kind, the least of a sorted
 * one. `count` may be NULL. */
SCAL_API scal_status scal_evict(const scal_container *container, size_t most, size_t *count);

/* Makes the entry of `key` the newest of a hashed kind; in a multi kind all of them, in their
 * order. It needs no memory, except once in a map that was stored as a record. `found` may be NULL.
 */
SCAL_API scal_status scal_touch(const scal_container *container, scal_value key, bool *found);

/* Reads the value of `key` in a map, storing `init` first if it is absent. */
SCAL_API scal_status scal_emplace(const scal_container *container, scal_value key, scal_value init,
                                  scal_value *result);

/* Adds `amount` (1 for nil) to the number under `key`, which starts from 0. Integers wrap around.
 * `result` may be NULL. */
SCAL_API scal_status scal_increment(const scal_container *container, scal_value key,
                                    scal_value amount, scal_value *result);

/* Reads the first entry: the least of a sorted kind, the oldest of a hashed one. */
SCAL_API scal_status scal_first(const scal_container *container, scal_entry *entry);

/* Reads the last entry of a sorted kind. */
SCAL_API scal_status scal_last(const scal_container *container, scal_entry *entry);

/* Reads the first entry that is not before `key`. */
SCAL_API scal_status scal_lower_bound(const scal_container *container, scal_value key,
                                      scal_entry *entry);

/* Reads the first entry that is after `key`. */
SCAL_API scal_status scal_upper_bound(const scal_container *container, scal_value key,
                                      scal_entry *entry);

/* Reads the last entry that is not after `key`. */
SCAL_API scal_status scal_floor(const scal_container *container, scal_value key, scal_entry *entry);

/* Reads the entry at `index` of a sorted kind, in O(log n). */
SCAL_API scal_status scal_nth(const scal_container *container, size_t index, scal_entry *entry);

/* Reads the index of the first entry of `key`, or SCAL_NO_INDEX, in O(log n). */
SCAL_API scal_status scal_rank(const scal_container *container, scal_value key, size_t *index);

/* Starts a walk over the keys from `from` to `to`, both included; nil leaves an end open. */
SCAL_API scal_status scal_range(const scal_container *container, scal_value from, scal_value to,
                                scal_iterator *iterator);

/* Starts a walk over the same entries as scal_range(), last first. */
SCAL_API scal_status scal_reverse_range(const scal_container *container, scal_value from,
                                        scal_value to, scal_iterator *iterator);

SCAL_END_DECLARATIONS

#endif
