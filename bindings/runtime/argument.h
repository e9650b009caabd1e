/* Reading arguments. Each function raises for a wrong one, and allocates only to do that. */
#ifndef SCAL_ARGUMENT_H
#define SCAL_ARGUMENT_H

#include "runtime/call.h"
#include "runtime/error.h"
#include "runtime/handle.h"

static ALWAYS_INLINE struct handle *argument_handle(const struct call *call, int index) {
    struct handle *handle = handle_test(call->L, call->runtime, index);
    if (UNLIKELY(handle == NULL)) {
        raise_type(call->L, index, call->name, "a container");
    }
    return handle;
}

static ALWAYS_INLINE const scal_container *argument_container(const struct call *call, int index) {
    return handle_container(argument_handle(call, index));
}

/* For a call that stores one value, at `index`: a second would be lost without a word. */
static ALWAYS_INLINE void argument_require_last(const struct call *call, int index) {
    if (UNLIKELY(lua_gettop(call->L) > index)) {
        raise_error(call->L, SCAL_BAD_ARGUMENT, "%s takes one value, got %d", call->name,
                    lua_gettop(call->L) - index + 1);
    }
}

scal_resource *argument_resource(const struct call *call, int index);

/* One that the script may end: not one that the host has lent. */
scal_resource *argument_owned_resource(const struct call *call, int index);

/* An allocator, or the one that a resource stands for. */
scal_allocator *argument_allocator(const struct call *call, int index);

/* The optional allocator for a container made from `source` on `occasion`. */
scal_allocator *argument_target(const struct call *call, int index, const scal_container *source,
                                unsigned occasion);

scal_cursor *argument_cursor(const struct call *call, int index);

/* A number with an integer's value; `wanted` describes it for the message. */
lua_Integer argument_integer(const struct call *call, int index, const char *wanted);

/* A position from 1, as an index from 0. Those below 1 come out too large for any container. */
size_t argument_index(const struct call *call, int index);

/* A count that is not negative. */
size_t argument_size(const struct call *call, int index);

/* The optional ends of a range, as string.sub takes them, turned into a half-open one. */
size_t argument_from(const struct call *call, int index, const scal_container *container);
size_t argument_to(const struct call *call, int index, const scal_container *container);

/* A string with no zero byte in it. */
const char *argument_text(const struct call *call, int index, const char *wanted);

#endif
