/* The functions of scal.json. */
#ifndef SCAL_JSON_FUNCTIONS_H
#define SCAL_JSON_FUNCTIONS_H

#include "runtime/argument.h"

int json_decode(lua_State *L);
int json_lines(lua_State *L);
int json_encode(lua_State *L);

/* Refuses any argument after `last` that is not nil. */
void json_refuse_surplus(const struct call *call, int last);

/* As call_protected() with one argument, for a reader or a writer of the core: an error becomes a
 * status, for call_retries() to raise. */
scal_status json_call_back(lua_State *L, struct runtime *runtime, lua_CFunction function,
                           void *data, int results);

#endif
