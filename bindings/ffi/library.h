/* Shared libraries. One that was loaded stays: the addresses that it hands out, its threads and its
 * exit handlers are uses that no count could follow. */
#ifndef SCAL_FFI_LIBRARY_H
#define SCAL_FFI_LIBRARY_H

#include "runtime/runtime.h"

/* Adds `load` and `process` to the table on top of the stack. */
void library_set_functions(lua_State *L);

#endif
