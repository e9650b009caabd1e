/* The start of a Lua state's runtime. Its end is a finalizer, which lua_close runs. */
#ifndef SCAL_LIFECYCLE_H
#define SCAL_LIFECYCLE_H

#include "runtime/runtime.h"

/* Pushes a new runtime, which has no metatables yet. */
struct runtime *runtime_create(lua_State *L);

/* Puts the runtime at the absolute `index` into service, once it has its metatables. */
void runtime_start(lua_State *L, int index);

#endif
