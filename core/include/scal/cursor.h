/* Cursors: places in a list that stay valid while the list changes. */
#ifndef SCAL_CURSOR_H
#define SCAL_CURSOR_H

#include "scal/container.h"

SCAL_BEGIN_DECLARATIONS

/* Stands on an element or past the end, and follows its element through a swap, a move or a splice
 * between equal allocators. Once the element is gone it answers SCAL_RELEASED. Its fields are
 * private; pass it to scal_cursor_release() once. */
typedef struct scal_cursor {
    scal_container private_list;
    scal_container private_place;
} scal_cursor;

/* Creates a cursor on the element at `index`, or past the end when that is the size. */
SCAL_API scal_status scal_cursor_create(const scal_container *container, size_t index,
                                        scal_cursor *created);

/* Creates a second cursor at the same place, in O(1). */
SCAL_API scal_status scal_cursor_clone(const scal_cursor *cursor, scal_cursor *created);

/* Gives up a cursor. Harmless on one that was released, or is all zero. */
SCAL_API void scal_cursor_release(scal_cursor *cursor);

/* Reads the list that the cursor is in now, as a borrowed handle. */
SCAL_API scal_status scal_cursor_list(const scal_cursor *cursor, scal_container *borrowed);

/* Reads the element; nil past the end. */
SCAL_API scal_status scal_cursor_get(const scal_cursor *cursor, scal_value *result);

/* Replaces the element. */
SCAL_API scal_status scal_cursor_set(const scal_cursor *cursor, scal_value value);

/* Steps forward, and reads whether it stands on an element. Past the end comes the first element.
 */
SCAL_API scal_status scal_cursor_next(scal_cursor *cursor, bool *found);

/* Steps back. Before the first element comes the place past the end, then the last element. */
SCAL_API scal_status scal_cursor_previous(scal_cursor *cursor, bool *found);

/* Inserts before the cursor, in O(1). */
SCAL_API scal_status scal_cursor_insert(const scal_cursor *cursor, scal_value value);

/* Removes the element and steps to the next, in O(1). */
SCAL_API scal_status scal_cursor_erase(scal_cursor *cursor);

/* Moves all of the list `source` to before `cursor`. O(1) between equal allocators, else linear. */
SCAL_API scal_status scal_splice(const scal_cursor *cursor, const scal_container *source);

/* Moves the element at `element`, of this list or another, to before `cursor`. */
SCAL_API scal_status scal_splice_one(const scal_cursor *cursor, const scal_cursor *element);

SCAL_END_DECLARATIONS

#endif
