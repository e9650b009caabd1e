/* How a block of elements grows.
 *
 * It doubles, so that adding elements one by one takes linear time. But a block that fills 40% of a
 * limit would then be stuck there. So near a limit it takes half of the room that is left, which
 * leaves some for what the elements own; and if that is refused, less again. */
#ifndef SCAL_GROWTH_H
#define SCAL_GROWTH_H

#include "containers/nodes/engine.h"

/* Gives the node room for exactly `capacity` elements, or fails and changes nothing. It should use
 * resource_reallocate(), since a limit may not hold the old block and the new one together. */
typedef scal_status (*capacity_setter)(struct node *node, size_t capacity);

/* Grows storage for `capacity` elements of `width` bytes until it holds `wanted`, which is more, by
 * one or a few calls of `set_capacity`. Storage that is new gets exactly `wanted`. */
scal_status grow_storage(struct node *node, size_t capacity, size_t wanted, size_t width,
                         capacity_setter set_capacity);

#endif
