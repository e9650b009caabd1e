/* Raising errors: "game.lua:41: scal: tag: cause". */
#ifndef SCAL_ERROR_H
#define SCAL_ERROR_H

#include "runtime/runtime.h"

COLD _Noreturn void raise_error(lua_State *L, scal_status status, const char *format, ...)
    SCAL_PRINTF(3, 4);

/* Raises the value on top of the stack. */
COLD _Noreturn void raise_again(lua_State *L);

/* "`subject` needs `wanted`, got a number", for the value at `index`. */
COLD _Noreturn void raise_type(lua_State *L, int index, const char *subject, const char *wanted);

/* Raises `released` once the state is closing. */
void runtime_check(lua_State *L, const struct runtime *runtime);

/* Raises the core's latest error. */
static inline void raise_unless_ok(lua_State *L, scal_status status) {
    if (UNLIKELY(status != SCAL_OK)) {
        raise_error(L, status, "%s", scal_error_message());
    }
}

#endif
