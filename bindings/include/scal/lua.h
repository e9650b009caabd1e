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

/* A lua_Alloc whose user data is a scal_resource: lua_newstate(scal_lua_alloc, pool) runs a whole
 * state on `pool`, within its limit. The resource must stay open until lua_close() has returned. */
SCAL_API void *scal_lua_alloc(void *resource, void *block, size_t old_size, size_t new_size);

SCAL_END_DECLARATIONS

#endif
