/* Calling a native function from Lua. */
#ifndef SCAL_FFI_CALLING_H
#define SCAL_FFI_CALLING_H

#include "ffi/signature.h"
#include "runtime/call.h"

/* Converts the Lua value at `index`. An address is good until Lua next allocates. */
scal_status calling_convert(const struct call *call, int index, enum c_type type, union cell *cell);

/* Calls `routine` with the arguments from `first` on. Returns how many results it pushed. */
int calling_run(struct call *call, const struct routine *routine, int first);

#endif
