/* The table that `require "scal.ffi"` returns. */
#include "scal/lua.h"

#include "api/metatables.h"
#include "ffi/calling.h"
#include "ffi/function.h"
#include "ffi/hooks_table.h"
#include "ffi/legacy.h"
#include "ffi/library.h"
#include "runtime/argument.h"
#include "runtime/options.h"
#include "runtime/resource.h"

#include <stdio.h>

static const struct routine *option_routine(const struct call *call, int index,
                                            const char *wanted) {
    const struct function *function = userdata_test(call->L, call->runtime, index, USERDATA_NATIVE);
    if (function == NULL) {
        raise_type(call->L, index, call->name, wanted);
    }
    return &function->routine;
}

/* A container could move its bytes, so it is no context. */
static void *option_context(const struct call *call, int index) {
    if (lua_islightuserdata(call->L, index)) {
        return lua_touserdata(call->L, index);
    }
    return (void *)(uintptr_t)argument_integer(call, index,
                                               "a light userdata or an integer as 'context'");
}

static size_t option_alignment(const struct call *call, int index) {
    static const char wanted[] = "a power of two as 'alignment'";
    lua_Integer alignment = argument_integer(call, index, wanted);
    if (alignment < 0 || (lua_Unsigned)alignment != (size_t)alignment ||
        !is_power_of_two((size_t)alignment)) {
        raise_error(call->L, SCAL_BAD_ARGUMENT, "%s needs %s, got %lld", call->name, wanted,
                    (long long)alignment);
    }
    return (size_t)alignment;
}

static void read_legacy_options(const struct call *call, int index,
                                struct legacy_options *options) {
    enum { NAME, LIMIT, ALLOCATE, FREE, CLOSE, CONTEXT, ALIGNMENT, COLLECT };
    static const char *const names[] = {"name",    "limit",     "allocate", "free", "close",
                                        "context", "alignment", "collect",  NULL};
    lua_State *L = call->L;
    int first = options_spread(call, index, names, 0);
    *options = (struct legacy_options){
        .allocate = option_routine(call, first + ALLOCATE, "a native function as 'allocate'"),
        .has_context = !lua_isnil(L, first + CONTEXT),
    };
    options_read_name_and_limit(call, first + NAME, &options->resource);
    if (!option_flag(call, first + COLLECT, "a boolean as 'collect'", true)) {
        options->resource.flags |= SCAL_NO_COLLECTION;
    }
    if (!lua_isnil(L, first + FREE)) {
        options->free = option_routine(call, first + FREE, "a native function as 'free'");
    }
    if (!lua_isnil(L, first + CLOSE)) {
        options->close = option_routine(call, first + CLOSE, "a native function as 'close'");
    }
    if (options->has_context) {
        options->context = option_context(call, first + CONTEXT);
    }
    if (!lua_isnil(L, first + ALIGNMENT)) {
        options->alignment = option_alignment(call, first + ALIGNMENT);
    }
}

static int ffi_resource(lua_State *L) {
    enum { OPTIONS = 1, CREATED };
    struct call call = call_begin(L, "resource");
    lua_settop(L, OPTIONS);
    scal_resource **created = resource_prepare(L, call.runtime);
    struct legacy_options options;
    struct legacy *legacy = NULL;
    do {
        lua_settop(L, CREATED);
        read_legacy_options(&call, OPTIONS, &options);
        call_enter(&call);
    } while (
        call_retries(&call, legacy_create(call.runtime->metadata, &options, created, &legacy)));
    lua_settop(L, CREATED);
    resource_complete(L, call.runtime, CREATED);
    legacy_adopt_context(legacy);
    return call_end(&call, 1);
}

static void *argument_address(const struct call *call, int index) {
    if (!lua_islightuserdata(call->L, index)) {
        raise_type(call->L, index, call->name, "a light userdata");
    }
    void *address = lua_touserdata(call->L, index);
    if (address == NULL) {
        raise_error(call->L, SCAL_BAD_ARGUMENT, "%s needs an address, got scal.null", call->name);
    }
    return address;
}

static int ffi_func(lua_State *L) {
    struct call call = call_begin(L, "func");
    void *address = argument_address(&call, 1);
    char name[NAME_SIZE];
    (void)snprintf(name, sizeof name, "%p", address);
    function_push(&call, name, address, 2);
    return 1;
}

static int ffi_string(lua_State *L) {
    struct call call = call_begin(L, "string");
    const char *bytes = argument_address(&call, 1);
    lua_pushlstring(L, bytes, lua_isnoneornil(L, 2) ? strlen(bytes) : argument_size(&call, 2));
    return 1;
}

static int ffi_address(lua_State *L) {
    struct call call = call_begin(L, "address");
    union cell cell;
    scal_status status = calling_convert(&call, 1, TYPE_POINTER, &cell);
    if (status != SCAL_OK) {
        raise_error(L, status, "address: %s", scal_error_message());
    }
    lua_pushinteger(L, (lua_Integer)(uintptr_t)cell.pointer);
    return 1;
}

static int ffi_pointer(lua_State *L) {
    struct call call = call_begin(L, "pointer");
    lua_pushlightuserdata(L, (void *)(uintptr_t)argument_integer(&call, 1, "an integer"));
    return 1;
}

int luaopen_scal_ffi(lua_State *L) {
    static const luaL_Reg functions[] = {{"resource", ffi_resource}, {"func", ffi_func},
                                         {"string", ffi_string},     {"address", ffi_address},
                                         {"pointer", ffi_pointer},   {NULL, NULL}};
    struct runtime *runtime = runtime_require(L);
    struct libffi libffi;
    raise_unless_ok(L, libffi_load(&libffi));
    function_define(L, runtime);
    lua_newtable(L);
    runtime_set_functions(L, functions);
    library_set_functions(L);
    hooks_push_function(L);
    lua_setfield(L, -2, "hooks");
    return 1;
}
