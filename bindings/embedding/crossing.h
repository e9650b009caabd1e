/* Between the host's statuses and Lua's errors. The host may call with no protected call under it,
 * where an error would abort the process. */
#ifndef SCAL_EMBEDDING_CROSSING_H
#define SCAL_EMBEDDING_CROSSING_H

#include "runtime/runtime.h"

/* Pushes one value for `subject`. May raise an error. */
typedef void (*crossing_pusher)(lua_State *L, struct runtime *runtime, void *subject);

/* Runs `push` protected, setting the state up for scal first if need be. Finalizers may run. */
scal_status crossing_push(lua_State *L, crossing_pusher push, void *subject);

/* Reads the userdata at `index`, which must be of `type`; `wanted` names that for the message.
 * USERDATA_HANDLE stands for both types of handle. Never runs a finalizer. */
scal_status crossing_read(lua_State *L, int index, enum userdata_type type, const char *wanted,
                          struct runtime **runtime, void **userdata);

#endif
