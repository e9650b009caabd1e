/* Collects what the core writes, outside Lua's heap, so that no finalizer runs while it writes. */
#ifndef SCAL_RUNTIME_TEXT_H
#define SCAL_RUNTIME_TEXT_H

#include "runtime/runtime.h"

/* Starts a new text. No Lua code may run until text_push(). */
scal_writer text_begin(struct runtime *runtime);

void text_push(lua_State *L, struct runtime *runtime);

void text_free(struct runtime *runtime);

#endif
