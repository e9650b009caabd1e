/* An unordered_map of a few scalar keys that do not suit a record, such as ids.
 *
 * The body and the hashes of a hash table would make such a map larger than a Lua table. So its
 * entries lie side by side in the node, or in a block beside it, and a search tries each in turn:
 *
 *     inline     | header | key | value | nil | - | key | value |
 *     extended   | header | extension |  ->  | key | value | key | value | nil | - |
 *
 * An erase leaves a nil key, and so moves nothing. The map turns into a hash table, for good, when
 * it gets too many keys, or one that does not lie in its slot. */
#ifndef SCAL_SMALL_MAP_H
#define SCAL_SMALL_MAP_H

#include "containers/nodes/engine.h"

enum { SMALL_MAP_MAX = 32 };

static inline bool small_map_admits(const struct slot *key) { return !slot_owns(key); }

/* Makes a blank node that is not registered a small map with space for `count` entries. */
scal_status small_map_start(struct node *node, size_t count);

/* The position after the last entry. */
size_t small_map_end(struct node *node);

#endif
