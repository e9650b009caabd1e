/* scal for a host that embeds Lua 5.4. */
#ifndef SCAL_LUA_H
#define SCAL_LUA_H

#include "scal/scal.h"

SCAL_BEGIN_DECLARATIONS

struct lua_State;

/* Opens the module `scal`, for luaL_requiref(). It gives no access to files or native code. */
SCAL_API int luaopen_scal(struct lua_State *L);

/* Opens `scal.image`, which reads and writes files. */
SCAL_API int luaopen_scal_image(struct lua_State *L);

/* Opens `scal.ffi`, with which a script can do whatever the process can. */
SCAL_API int luaopen_scal_ffi(struct lua_State *L);

SCAL_END_DECLARATIONS

#endif
