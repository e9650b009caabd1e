/* What every interface file starts with. Each becomes one table of Lua functions, which
 * api/module.c puts into the module and its metatables.
 *
 * SWIG's own luaopen function is never called: it would set globals, and write to static tables
 * that all states share. */

%begin %{
#define SWIGEXPORT static __attribute__((unused))
%}

%{
#include "api/functions.h"
#include "runtime/argument.h"
#include "runtime/options.h"
#include "runtime/push.h"
#include "runtime/read.h"
#include "runtime/resource.h"
#include "runtime/text.h"

/* SWIG puts this before it reads the arguments. Missing ones are nil and extra ones are ignored, as
 * in Lua; so it serves to start the call. */
#undef SWIG_check_num_args
#define SWIG_check_num_args(name, least, most) struct call call = call_begin(L, name); retry:;
%}

%exception {
    call_enter(&call);
    $action
    if (call_retries(&call, result)) goto retry;
}
%typemap(out) scal_status ""
%typemap(ret) scal_status "SWIG_arg = call_end(&call, SWIG_arg);"

%include "typemaps.i"

/* Only what an interface file names is bound. */
%rename("$ignore") "";

/* A declaration in an interface file comes before the header's, so that a parameter can take another
 * name, and with it another typemap. */
#pragma SWIG nowarn=322

%import "scal/status.h"

/* Hands the generated table to api/module.c, under `name`. */
%define %export_functions(name)
%{
#define SWIG_init_user name ## _init
%}
%wrapper %{
static swig_lua_method swig_SwigModule_methods[];
const luaL_Reg *const name = swig_SwigModule_methods;
%}
%enddef

/* Binds a function of api/functions.h: one that SWIG cannot express. */
%define %by_hand(name, function)
%rename("%s") name;
%native(name) int function(lua_State *L);
%enddef
