/* Lua states for tests. Each has the standard libraries and the global `scal`. */
#ifndef SCAL_TEST_STATES_H
#define SCAL_TEST_STATES_H

#include "scal/lua.h"
#include "support/support.h"

#include <lauxlib.h>
#include <lualib.h>

/* The script runs without an error; its results stay on the stack. */
#define assert_runs(L, script) check_script(L, script, NULL, __FILE__, __LINE__)

/* The script raises an error whose message contains `fragment`. */
#define assert_raises(L, script, fragment) check_script(L, script, fragment, __FILE__, __LINE__)

void check_script(lua_State *L, const char *script, const char *fragment, const char *file,
                  int line);

/* A lua_CFunction that opens what every test's state has. */
int open_libraries(lua_State *L);

lua_State *new_state_on(scal_resource *resource);

/* On a tracker of the world, which checks every free and that nothing stays. */
lua_State *new_state(void);

/* A pool of the world with a limit. */
scal_resource *new_budget(size_t limit);

/* These set a global. */
void lend(lua_State *L, const char *name, const scal_container *container);
void lend_resource(lua_State *L, const char *name, scal_resource *resource);

/* Takes the container that `script` returns. The world owns the handle. */
scal_container *take(lua_State *L, const char *script);

#endif
