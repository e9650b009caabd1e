/* How the parameters of the core's functions cross into Lua, by their types and names. */

/* The receiver comes first, and names the call for messages. */
%typemap(in) const scal_container *
    "call.name = \"$symname\"; $1 = ($1_ltype)argument_container(&call, $input);"
%typemap(in) scal_resource *, const scal_resource *
    "call.name = \"$symname\"; $1 = argument_resource(&call, $input);"
%typemap(in) scal_resource *owned
    "call.name = \"$symname\"; $1 = argument_owned_resource(&call, $input);"
%typemap(in) scal_allocator *
    "call.name = \"$symname\"; $1 = argument_allocator(&call, $input);"
%typemap(in) scal_cursor *, const scal_cursor *
    "call.name = \"$symname\"; $1 = argument_cursor(&call, $input);"

/* One function creates every kind, and has the kind as its second upvalue. */
%typemap(in) (scal_allocator *allocator, scal_kind kind) {
    $2 = (scal_kind)lua_tointeger(L, lua_upvalueindex(2));
    call.name = scal_kind_name($2);
    $1 = argument_allocator(&call, $input);
}

/* Arguments. `arg1` is the receiver. */
%typemap(in) scal_value (struct reference storage) "$1 = read_value(L, $input, &storage);"
%typemap(in) scal_value only (struct reference storage)
    "argument_require_last(&call, $input); $1 = read_value(L, $input, &storage);"
%typemap(in) size_t index "$1 = argument_index(&call, $input);"
%typemap(in) size_t index_or_first "$1 = lua_isnil(L, $input) ? 0 : argument_index(&call, $input);"
%typemap(in) size_t size "$1 = argument_size(&call, $input);"
%typemap(in) size_t from "$1 = argument_from(&call, $input, arg1);"
%typemap(in) size_t to "$1 = argument_to(&call, $input, arg1);"
%typemap(in) size_t requests, size_t refusals
    "$1 = lua_isnoneornil(L, $input) ? SCAL_UNLIMITED : argument_size(&call, $input);"
%typemap(in) scal_allocator *target
    "$1 = argument_target(&call, $input, arg1, SCAL_ON_COPY_CONSTRUCT);"
%typemap(in) scal_allocator *move_target
    "$1 = argument_target(&call, $input, arg1, SCAL_ON_MOVE_CONSTRUCT);"
%typemap(in) scal_allocator *no_target
    "lua_pushnil(L); $1 = argument_target(&call, lua_gettop(L), arg1, SCAL_ON_COPY_CONSTRUCT);"

%typemap(in) const scal_resource_options * (scal_resource_options options)
    "options_read_resource(&call, $input, &options); $1 = &options;"
%typemap(in) const scal_options * (scal_options options, struct callbacks callbacks)
    "options_read_container(&call, $input, &callbacks, &options); $1 = &options;"

/* Results that the core writes into a local variable. */
%define %result(type, name, push)
%typemap(in, numinputs=0) type *name (type stored) "$1 = &stored;"
%typemap(argout) type *name { SWIG_arg += push; }
%enddef

%result(scal_value, result, (push_value(L, call.runtime, $1), 1))
%result(scal_entry, entry, push_entry(L, call.runtime, $1))
%result(bool, found, (lua_pushboolean(L, *$1), 1))
%result(bool, added, (lua_pushboolean(L, *$1), 1))
%result(size_t, size, (lua_pushinteger(L, (lua_Integer)*$1), 1))
%result(size_t, count, (lua_pushinteger(L, (lua_Integer)*$1), 1))
%result(size_t, index, push_position(L, *$1))
%result(scal_iterator, iterator, push_loop(L, $1))
%result(scal_stats, stats, push_stats(L, $1))
%result(scal_faults, faults, push_faults(L, $1))
%result(scal_resource *, borrowed, (resource_push(L, call.runtime, *$1), 1))
%result(scal_allocator *, borrowed, (allocator_push(L, call.runtime, *$1), 1))

%typemap(in, numinputs=0) const scal_writer *writer (scal_writer text) "$1 = &text;"
%typemap(check) const scal_writer *writer "*$1 = text_begin(call.runtime);"
%typemap(argout) const scal_writer *writer "text_push(L, call.runtime); SWIG_arg++;"

/* Results that own something. The userdata is made first, above the arguments, so that nothing can
 * fail once the core has acted. */
%{
enum { CREATED = 5 };
%}
%define %created(type, prepare, complete)
%typemap(in, numinputs=0) type *created
    { lua_settop(L, CREATED - 1); $1 = prepare(L, runtime_of(L)); }
%typemap(argout) type *created { complete; lua_pushvalue(L, CREATED); SWIG_arg++; }
%enddef

%created(scal_container, handle_prepare, handle_complete(L, CREATED))
%created(scal_resource *, resource_prepare, resource_complete(L, call.runtime, CREATED))
%created(scal_cursor, cursor_prepare, (void)0)
