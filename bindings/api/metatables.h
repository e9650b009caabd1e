/* Setting a state up for scal. */
#ifndef SCAL_METATABLES_H
#define SCAL_METATABLES_H

#include "runtime/runtime.h"

/* The state's runtime, made with all its metatables on first use. Raises if the state is closing.
 */
struct runtime *runtime_require(lua_State *L);

#endif
