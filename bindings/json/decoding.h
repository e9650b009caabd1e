/* What json.decode and json.lines share: their arguments, their sources, and their results. */
#ifndef SCAL_JSON_DECODING_H
#define SCAL_JSON_DECODING_H

#include "runtime/argument.h"
#include "scal/json.h"

/* The stack, once decoding_arrange() has run. The last is the file that io.lines gives to close. */
enum { SOURCE_SLOT = 1, TARGET_SLOT, OPTIONS_SLOT, CLOSING_SLOT };

/* Checks the source, and puts each argument in its slot, with nil for one that is left out. */
void decoding_arrange(const struct call *call);

/* The allocator at `index`, or the heap for nil. */
scal_allocator *decoding_target(const struct call *call, int index);

/* The bytes of the Lua string or the string container at `index`. Raises nothing. */
scal_status decoding_text(lua_State *L, const struct runtime *runtime, int index,
                          scal_string *text);

/* Calls the function at `function` for its next piece, and keeps that alive in the slot `anchor`.
 * Raises nothing. */
scal_status decoding_call_reader(lua_State *L, struct runtime *runtime, int function, int anchor,
                                 scal_string *piece);

/* Pushes the decoded value. `held` is the place that handle_prepare() gave for the handle at the
 * absolute index `handle`. */
void decoding_push(const struct call *call, const scal_json_document *document, int handle,
                   scal_container *held);

#endif
