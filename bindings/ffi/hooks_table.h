/* ffi.hooks, and how long its pointers live.
 *
 * Nobody can see whether a library still has them. So they, and their resource with them, stay
 * until that is closed; and from then on while the script has the resource or one of the tables. */
#ifndef SCAL_FFI_HOOKS_TABLE_H
#define SCAL_FFI_HOOKS_TABLE_H

#include "runtime/runtime.h"

/* Pushes ffi.hooks: the state has one, however often the module is opened. */
void hooks_push_function(lua_State *L);

#endif
