/* Shared libraries. One that was loaded stays: the addresses that it hands out, its threads and its
 * exit handlers are uses that no count could follow. */
#ifndef SCAL_FFI_LIBRARY_H
#define SCAL_FFI_LIBRARY_H

#include "runtime/runtime.h"

/* Pushes ffi.load, which has the libraries' metatable with it. */
void library_push_loader(lua_State *L);

#endif
