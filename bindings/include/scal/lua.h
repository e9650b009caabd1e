/* scal for a host that embeds Lua 5.4 or 5.5. Build scal with the version that the host has.
 *
 * Only the luaopen functions and scal_lua_check() raise Lua errors. The others are safe outside a
 * protected call: they return a status, and after a failure the stack and the ownership of
 * everything are as before.
 *
 * A host and its scripts share containers and resources; nothing is copied. Four verbs say which
 * way one goes, and whether scripts may close it afterwards:
 *
 *                       scripts may not close it    scripts may
 *     to the scripts    lend                        give
 *     to the host       take                        borrow (which changes nothing)
 *
 * A parameter named `held` is one that its owner must release. One named `borrowed` needs no
 * release, and is good only for as long as its function says.
 *
 * Lua must be compiled as C, even in a C++ host.
 */
#ifndef SCAL_LUA_H
#define SCAL_LUA_H

#include "scal/scal.h"

SCAL_BEGIN_DECLARATIONS

struct lua_State;

/* Opens the module `scal`, for luaL_requiref(). It gives no access to files or native code. */
SCAL_API int luaopen_scal(struct lua_State *L);

/* Opens `scal.json`, which gives no access to files either. */
SCAL_API int luaopen_scal_json(struct lua_State *L);

/* Opens `scal.query`, which gives no access to files either. */
SCAL_API int luaopen_scal_query(struct lua_State *L);

/* Opens `scal.image`, which reads and writes files. */
SCAL_API int luaopen_scal_image(struct lua_State *L);

/* Opens `scal.ffi`, with which a script can do whatever the process can. */
SCAL_API int luaopen_scal_ffi(struct lua_State *L);

/* A lua_Alloc whose user data is a scal_resource: lua_newstate(scal_lua_alloc, pool) runs a whole
 * state on `pool`, within its limit. Keep the resource open until lua_close() has returned. */
SCAL_API void *scal_lua_alloc(void *resource, void *block, size_t old_size, size_t new_size);

/* As lua_newstate(scal_lua_alloc, resource), in either version of Lua: 5.5 also wants a seed for
 * its hashes, and gets a random one. NULL if memory is short. */
SCAL_API struct lua_State *scal_lua_new_state(scal_resource *resource);

/* Gets the resource that scripts know as scal.heap, borrowed until lua_close(). It takes its memory
 * from the state's lua_Alloc, even one that lua_setallocf() installs later, unless scal was opened
 * under scal_lua_alloc(). If you keep the heap or anything in it after lua_close(), the state's
 * last lua_Alloc must go on working until you release that. */
SCAL_API scal_status scal_lua_heap(struct lua_State *L, scal_resource **borrowed);

/* Pushes `container` itself, which scripts may then read and change but not close. It lives while
 * they can reach it, unless the host ends it. */
SCAL_API scal_status scal_lua_lend(struct lua_State *L, const scal_container *container);

/* Pushes the container, which scripts may then close. On success it releases `held` for you. */
SCAL_API scal_status scal_lua_give(struct lua_State *L, scal_container *held);

/* Reads the container at `index`, borrowed until Lua next runs or allocates. */
SCAL_API scal_status scal_lua_borrow(struct lua_State *L, int index, scal_container *borrowed);

/* Holds the container at `index` for the host, which must release it. Scripts can go on using it,
 * but can no longer close it. */
SCAL_API scal_status scal_lua_take(struct lua_State *L, int index, scal_container *held);

/* Pushes `resource`, which scripts may then allocate from but not reset or close. */
SCAL_API scal_status scal_lua_lend_resource(struct lua_State *L, scal_resource *resource);

/* Pushes the resource, which scripts may then reset and close. On success it releases `held` for
 * you. */
SCAL_API scal_status scal_lua_give_resource(struct lua_State *L, scal_resource *held);

/* Reads the resource at `index`, borrowed while that value is on the stack. */
SCAL_API scal_status scal_lua_borrow_resource(struct lua_State *L, int index,
                                              scal_resource **borrowed);

/* Retains the resource at `index` for the host, which must release it. Scripts can go on allocating
 * from it, but can no longer reset or close it. */
SCAL_API scal_status scal_lua_take_resource(struct lua_State *L, int index, scal_resource **held);

/* Pushes `allocator`, with its policy and hooks. Who may end its resources does not change. */
SCAL_API scal_status scal_lua_lend_allocator(struct lua_State *L, scal_allocator *allocator);

/* For a lua_CFunction: unless `status` is SCAL_OK, raises it with this thread's error message, as
 * scal's own functions do. */
SCAL_API void scal_lua_check(struct lua_State *L, scal_status status);

SCAL_END_DECLARATIONS

#endif
