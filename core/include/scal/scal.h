/* scal: containers that inherit their allocator, and resources that free them all at once.
 *
 * Rules that hold for every function:
 * - One that can fail returns a scal_status; scal_error_message() then gives the cause, and every
 *   container involved holds what it held before.
 * - An index is a size_t and counts from 0. A key is a scal_value, and the keys of a sequence count
 *   from 1, as in Lua.
 * - Pointer arguments must not be NULL unless the function says they may.
 * - In a struct that you fill in, a field named `reserved` must be zero: later releases use it.
 * - Resources that draw on one another, and their containers, belong to one thread at a time.
 *   scal_locked_create() lifts that.
 */
#ifndef SCAL_SCAL_H
#define SCAL_SCAL_H

#include "scal/algorithm.h"
#include "scal/allocator.h"
#include "scal/container.h"
#include "scal/cursor.h"
#include "scal/file_writer.h"
#include "scal/image.h"
#include "scal/json.h"
#include "scal/keyed.h"
#include "scal/resource.h"
#include "scal/sequence.h"
#include "scal/status.h"
#include "scal/text.h"
#include "scal/value.h"
#include "scal/visitor.h"

#endif
