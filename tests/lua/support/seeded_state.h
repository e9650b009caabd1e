/* Lua states whose tables keep their keys in the same order in every run. */
#ifndef SCAL_TEST_SEEDED_STATE_H
#define SCAL_TEST_SEEDED_STATE_H

#include <lua.h>

/* As lua_newstate(), but strings are hashed with a seed that SCAL_SEED chooses. */
lua_State *seeded_state(lua_Alloc allocate, void *context);

#endif
