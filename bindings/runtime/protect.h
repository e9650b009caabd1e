/* Catching Lua's errors, which would otherwise skip the rest of a C function. */
#ifndef SCAL_PROTECT_H
#define SCAL_PROTECT_H

#include "runtime/runtime.h"

/* Runs `function` with the light userdata `data` and the `arguments` values on top of the stack.
 * Returns false with the error on the stack, so that the caller can clean up before it raises. */
bool call_protected(lua_State *L, lua_CFunction function, void *data, int arguments, int results);

#endif
